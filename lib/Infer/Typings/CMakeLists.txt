fjcheck_library(UNITY LINKS Infer/Rules)
