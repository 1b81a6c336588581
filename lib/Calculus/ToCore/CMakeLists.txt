fjcheck_library(LINKS Calculus Infer)
