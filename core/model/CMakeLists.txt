muster_library(model PRECOMPILE QT
    SOURCES ids.cpp membership.cpp names.cpp owed.cpp readiness.cpp roster.cpp site_state.cpp text.cpp
    PUBLIC muster_base Qt6::Core)
