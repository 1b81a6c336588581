fjcheck_library(Core)
