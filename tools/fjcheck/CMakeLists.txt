file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fjcheck ${sources})
target_link_libraries(fjcheck PRIVATE FJDriver clang-cpp LLVM)
target_compile_definitions(fjcheck PRIVATE
  FJCHECK_CLANG="${LLVM_TOOLS_BINARY_DIR}/clang++")
install(TARGETS fjcheck)
