pkg_check_modules(SRTP REQUIRED IMPORTED_TARGET libsrtp2)

muster_library(media
    SOURCES listener.cpp packets.cpp signalling.cpp srtp_stream.cpp talker.cpp
    PUBLIC muster_mikey
    PRIVATE PkgConfig::SRTP)
