fjcheck_library(Checks Infer Link)
