fjcheck_library(Embed Calculus Infer)
