# Builds the current folder as a target: Infer/Rules becomes FJInferRules.
#   LINKS    the folders that it may include, with all that those link
#   CLANG    it may include Clang's headers
#   RECURSE  its subfolders are parts of it
#   UNITY    its sources are compiled in batches, as parsing headers is most of their cost
# test/Layering holds the includes to this. No library links LLVM: the plugin takes
# those symbols from the compiler that loads it.
function(fjcheck_library)
  cmake_parse_arguments(ARG "CLANG;RECURSE;UNITY" "" "LINKS" ${ARGN})
  cmake_path(RELATIVE_PATH CMAKE_CURRENT_SOURCE_DIR BASE_DIRECTORY ${PROJECT_SOURCE_DIR}/lib
    OUTPUT_VARIABLE folder)
  string(REPLACE "/" "" target FJ${folder})
  if(ARG_RECURSE)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  else()
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  endif()
  add_library(${target} STATIC ${sources})
  list(TRANSFORM ARG_LINKS REPLACE "/" "")
  list(TRANSFORM ARG_LINKS PREPEND FJ)
  target_link_libraries(${target} PUBLIC ${ARG_LINKS} fmt::fmt-header-only)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${ARG_UNITY} UNITY_BUILD_BATCH_SIZE 10)
endfunction()

file(GLOB libraries CONFIGURE_DEPENDS */CMakeLists.txt */*/CMakeLists.txt)
foreach(library ${libraries})
  cmake_path(GET library PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
