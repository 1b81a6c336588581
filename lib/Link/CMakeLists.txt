fjcheck_library(Link Core)
