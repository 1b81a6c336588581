fjcheck_library(LINKS Core)
