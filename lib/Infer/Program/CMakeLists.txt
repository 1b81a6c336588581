fjcheck_library(UNITY LINKS Core)
