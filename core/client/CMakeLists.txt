muster_library(client PRECOMPILE QT
    PUBLIC muster_documents muster_media muster_mikey muster_model muster_transport)
