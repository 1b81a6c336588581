fjcheck_library(LINKS Contracts/Check)
