fjcheck_library(Lower Core)
