fjcheck_library(LINKS Core/Binary)
