muster_library(mikey PRECOMPILE STD
    PUBLIC muster_crypto)
