muster_library(platform PRECOMPILE QT
    SOURCES files.cpp mailbox.cpp pool.cpp threads.cpp process.cpp
    PUBLIC muster_base Qt6::Core)
