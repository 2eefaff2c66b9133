find_library(ZXCVBN_LIBRARY zxcvbn REQUIRED)

muster_library(site PRECOMPILE QT
    PUBLIC muster_api muster_crypto
    PRIVATE muster_client muster_documents muster_media muster_mikey muster_store muster_transport
        ${ZXCVBN_LIBRARY})
