muster_library(model PRECOMPILE QT
    SOURCES exposure.cpp ids.cpp impact.cpp membership.cpp name_order.cpp names.cpp owed.cpp radio_use.cpp readiness.cpp
        relays.cpp signalling.cpp site_state.cpp site_state_edits.cpp subjects.cpp text.cpp
    PUBLIC muster_base Qt6::Core)
