pkg_check_modules(CJOSE REQUIRED IMPORTED_TARGET cjose)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(LIBXML2 REQUIRED IMPORTED_TARGET libxml-2.0)

muster_library(documents PRECOMPILE QT
    PUBLIC muster_crypto muster_mikey muster_model
    PRIVATE OpenSSL::Crypto PkgConfig::CJOSE PkgConfig::JANSSON PkgConfig::LIBXML2)
