fjcheck_library(Calculus Types)
