fjcheck_library(LINKS Infer/Witness Verify)
