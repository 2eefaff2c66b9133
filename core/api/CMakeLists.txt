muster_library(api MOC PRECOMPILE QT
    SOURCES client.cpp client.h http_codec.cpp https_client.cpp json.cpp private_file.cpp
    PUBLIC muster_model muster_platform
    PRIVATE muster_transport)
