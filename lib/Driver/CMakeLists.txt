fjcheck_library(Driver Report Lower)
