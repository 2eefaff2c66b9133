muster_library(base)
