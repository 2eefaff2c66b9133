muster_library(crypto PRECOMPILE STD
    SOURCES aes.cpp eccsi.cpp hash.cpp kdf.cpp passphrase.cpp random.cpp sakke.cpp secret.cpp
        detail/curve.cpp detail/number.cpp detail/sakke_group.cpp
    PUBLIC muster_base
    PRIVATE OpenSSL::Crypto)
