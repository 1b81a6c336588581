fjcheck_library(CLANG LINKS Core/FJ Infer/Views Lower Report Transforms)
