find_package(GTest CONFIG REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_file(FJCHECK_LIT NAMES build/utils/lit/lit.py bin/lit PATHS ${LLVM_INSTALL_PREFIX}
  NO_DEFAULT_PATH REQUIRED)

# Builds the sources of the current folder as build/unittests/<name>Tests, which
# lit runs. The other arguments name the libraries under test.
function(fjcheck_unit_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}Tests ${sources})
  list(TRANSFORM ARGN PREPEND FJ)
  target_link_libraries(${name}Tests PRIVATE ${ARGN} LLVM GTest::gtest_main)
  target_compile_options(${name}Tests PRIVATE -O0)
  # libc++abi puts its cxxabi.h among LLVM's headers, and it clashes with libstdc++.
  target_compile_definitions(${name}Tests PRIVATE GTEST_HAS_CXXABI_H_=0)
  set_target_properties(${name}Tests PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/unittests)
endfunction()

file(GLOB suites CONFIGURE_DEPENDS Unit/*/CMakeLists.txt)
foreach(suite ${suites})
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/unittests)
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
configure_file(Unit/lit.site.cfg.py.in Unit/lit.site.cfg.py @ONLY)

add_custom_target(check
  COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR}
  COMMAND ${Python3_EXECUTABLE} ${FJCHECK_LIT}
          -sv ${CMAKE_CURRENT_BINARY_DIR} -o ${CMAKE_CURRENT_BINARY_DIR}/results.json
  USES_TERMINAL)
