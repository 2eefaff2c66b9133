muster_library(model PRECOMPILE QT
    SOURCES ids.cpp names.cpp text.cpp
    PUBLIC muster_base Qt6::Core)
