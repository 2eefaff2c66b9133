muster_library(api MOC PRECOMPILE QT
    SOURCES client/backup_saving.cpp client/client.cpp client/client.h https/http_codec.cpp https/https_client.cpp json.cpp private_file.cpp https/sign_in.cpp
    PUBLIC muster_model muster_platform
    PRIVATE muster_transport)
