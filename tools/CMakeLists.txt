file(GLOB tools CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(tool ${tools})
  cmake_path(GET tool PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()

# The walk behind bench/census.py. Optimising its visitor would slow every build of the tests.
add_executable(cast-census bench/census.cpp)
target_link_libraries(cast-census PRIVATE clang-cpp LLVM)
target_compile_options(cast-census PRIVATE -O0)
target_compile_definitions(cast-census PRIVATE
  CENSUS_RESOURCES="${LLVM_LIBRARY_DIR}/clang/${LLVM_VERSION_MAJOR}")
if(NOT FJCHECK_TESTS)
  set_target_properties(cast-census PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
