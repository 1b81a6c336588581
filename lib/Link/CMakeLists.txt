fjcheck_library(Link Infer Types Core)
