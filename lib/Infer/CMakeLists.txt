fjcheck_library(Infer Core Types)
