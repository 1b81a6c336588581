fjcheck_library(Report Checks)
target_compile_definitions(FJReport PUBLIC FJCHECK_VERSION="${PROJECT_VERSION}")
