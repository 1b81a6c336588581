fjcheck_library(LINKS Types)
