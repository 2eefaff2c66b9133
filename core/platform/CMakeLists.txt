muster_library(platform PRECOMPILE QT
    PUBLIC muster_base Qt6::Core)
