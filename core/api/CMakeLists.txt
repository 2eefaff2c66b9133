muster_library(api MOC PRECOMPILE QT
    SOURCES backup_saving.cpp client.cpp client.h http_codec.cpp https_client.cpp json.cpp private_file.cpp sign_in.cpp
    PUBLIC muster_model muster_platform
    PRIVATE muster_transport)
