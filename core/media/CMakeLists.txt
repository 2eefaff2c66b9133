pkg_check_modules(SRTP REQUIRED IMPORTED_TARGET libsrtp2)

muster_library(media
    PUBLIC muster_mikey
    PRIVATE PkgConfig::SRTP)
