fjcheck_library(UNITY LINKS Infer/Typings Types)
