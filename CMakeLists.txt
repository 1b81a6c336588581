cmake_minimum_required(VERSION 3.25)
project(FJCheck VERSION 0.1.0 LANGUAGES C CXX)

set(FJCHECK_LLVM_VERSION 19 CACHE STRING "Major version of LLVM and Clang")
option(FJCHECK_WERROR "Treat compiler warnings as errors" OFF)
option(FJCHECK_TESTS "Build the tests" ON)
option(FJCHECK_FUZZ "Instrument the code, and build the fuzz targets" OFF)
set(FJCHECK_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

find_package(Clang CONFIG REQUIRED
  HINTS /usr/lib/llvm-${FJCHECK_LLVM_VERSION}/lib/cmake/clang)
find_package(fmt CONFIG REQUIRED)

include_directories(SYSTEM ${LLVM_INCLUDE_DIRS} ${CLANG_INCLUDE_DIRS})
include_directories(lib)
add_compile_options(-Wall -Wextra -Wno-unused-parameter
  -Wno-missing-field-initializers -fno-exceptions)
if(FJCHECK_WERROR)
  add_compile_options(-Werror)
endif()

if(FJCHECK_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link,address)
  add_link_options(-fsanitize=fuzzer-no-link,address)
  add_subdirectory(test/Fuzz)
endif()

if(FJCHECK_SANITIZE)
  # The plugin is loaded by a plain Clang, so it has to bring its own runtime.
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=lib/linux
    OUTPUT_VARIABLE runtimes OUTPUT_STRIP_TRAILING_WHITESPACE)
  set(sanitize -fsanitize=${FJCHECK_SANITIZE} -fno-sanitize-recover=all)
  add_compile_options(${sanitize} -fno-omit-frame-pointer)
  add_link_options(${sanitize} -shared-libsan -fuse-ld=lld LINKER:-rpath,${runtimes})
endif()

add_subdirectory(lib)
add_subdirectory(plugin)
add_subdirectory(tools)
if(FJCHECK_TESTS)
  add_subdirectory(test)
endif()
