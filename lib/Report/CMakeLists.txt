fjcheck_library(UNITY CLANG LINKS Checks)
target_compile_definitions(FJReport PUBLIC FJCHECK_VERSION="${PROJECT_VERSION}")
