fjcheck_library(LINKS Infer/Rules)
