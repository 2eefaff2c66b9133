muster_library(app_common PRECOMPILE QT
    PUBLIC muster_crypto muster_model muster_platform
    PRIVATE OpenSSL::Crypto)
target_compile_definitions(muster_app_common PRIVATE MUSTER_VERSION="${PROJECT_VERSION}")
