fjcheck_library(LINKS Link)
