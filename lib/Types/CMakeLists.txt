fjcheck_library(LINKS Support)
