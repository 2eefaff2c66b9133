muster_library(api MOC PRECOMPILE QT
    PUBLIC muster_model muster_platform
    PRIVATE muster_transport)
