muster_library(crypto
    SOURCES random.cpp secret.cpp
    PUBLIC muster_base
    PRIVATE OpenSSL::Crypto)
