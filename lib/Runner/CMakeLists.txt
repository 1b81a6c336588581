fjcheck_library(CLANG RECURSE LINKS Contracts/Export Driver Link/Object)
target_compile_definitions(FJRunner PRIVATE
  FJCHECK_CLANG="${LLVM_TOOLS_BINARY_DIR}/clang++")
