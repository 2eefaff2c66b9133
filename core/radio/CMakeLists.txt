muster_library(radio PRECOMPILE QT
    PUBLIC muster_client muster_media muster_platform)
