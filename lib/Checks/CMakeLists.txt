fjcheck_library(UNITY LINKS Contracts/Check)
