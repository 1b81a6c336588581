fjcheck_library(UNITY LINKS Infer/Domain)
