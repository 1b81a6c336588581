fjcheck_library(Infer Core)
