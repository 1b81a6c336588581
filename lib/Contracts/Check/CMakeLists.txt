fjcheck_library(LINKS Contracts/Format Infer)
