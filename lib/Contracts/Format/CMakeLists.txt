fjcheck_library(LINKS Core Types)
