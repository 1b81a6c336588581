fjcheck_library(LINKS Contracts/Check Verify)
