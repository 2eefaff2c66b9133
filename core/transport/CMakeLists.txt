find_package(Boost 1.81 CONFIG REQUIRED COMPONENTS url)
pkg_check_modules(OSIP REQUIRED IMPORTED_TARGET libosip2)

muster_library(transport PRECOMPILE STD
    PUBLIC muster_crypto
    PRIVATE Boost::headers Boost::url OpenSSL::SSL PkgConfig::OSIP Threads::Threads)
