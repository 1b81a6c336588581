fjcheck_library(UNITY LINKS Contracts/Check Infer/Views)
