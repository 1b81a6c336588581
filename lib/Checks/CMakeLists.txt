fjcheck_library(UNITY LINKS Remedies)
