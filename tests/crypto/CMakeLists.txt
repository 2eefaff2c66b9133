pkg_check_modules(WOLFSSL REQUIRED IMPORTED_TARGET wolfssl)

# wolfSSL is under the GPL, so no shipped program may link this.
muster_library(wolfssl_peer SOURCES wolfssl_peer.cpp PUBLIC muster_crypto PRIVATE PkgConfig::WOLFSSL)

muster_tests(crypto_tests
    SOURCES test_domain.cpp vector_file.cpp accepted_forms_test.cpp damaged_message_test.cpp derivations_test.cpp
        eccsi_test.cpp message_text_test.cpp primitives_test.cpp sakke_test.cpp sealing_test.cpp vectors_test.cpp
        wolfssl_test.cpp
    PRIVATE muster_mikey muster_wolfssl_peer OpenSSL::Crypto)
