fjcheck_library(RECURSE UNITY CLANG LINKS Core)
