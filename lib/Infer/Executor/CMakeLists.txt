fjcheck_library(UNITY LINKS Infer/States Infer/Typings)
