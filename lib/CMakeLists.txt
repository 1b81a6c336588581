# Builds the sources of the current folder as FJ<name>. No library links LLVM:
# the plugin takes those symbols from the compiler that loads it.
function(fjcheck_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(FJ${name} STATIC ${sources})
  list(TRANSFORM ARGN PREPEND FJ)
  target_link_libraries(FJ${name} PUBLIC ${ARGN} fmt::fmt-header-only)
  # Parsing LLVM's headers is most of the cost of each file.
  if(name MATCHES "^(Lower|Infer|Checks|Report)$")
    set_target_properties(FJ${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 8)
  endif()
endfunction()

file(GLOB libraries CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(library ${libraries})
  cmake_path(GET library PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
