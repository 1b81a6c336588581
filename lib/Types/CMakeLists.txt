fjcheck_library(Types)
