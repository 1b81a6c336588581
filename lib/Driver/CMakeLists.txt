fjcheck_library(CLANG LINKS Core/FJ Lower Report Transforms)
