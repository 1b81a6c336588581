fjcheck_library(LINKS Calculus)
