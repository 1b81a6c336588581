fjcheck_library(UNITY LINKS Infer/Executor)
