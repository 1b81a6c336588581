fjcheck_library(UNITY LINKS Infer/Program)
