fjcheck_library(LINKS Calculus Infer Infer/Views)
