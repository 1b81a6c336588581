fjcheck_library(LINKS Core/Text)
