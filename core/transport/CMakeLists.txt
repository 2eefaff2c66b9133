find_package(Boost 1.81 REQUIRED)
pkg_check_modules(OSIP REQUIRED IMPORTED_TARGET libosip2)

muster_library(transport PRECOMPILE STD
    PUBLIC muster_crypto
    PRIVATE Boost::headers OpenSSL::SSL PkgConfig::OSIP Threads::Threads)
