muster_library(model PRECOMPILE QT
    PUBLIC muster_base Qt6::Core)
