muster_tests(crypto_tests
    SOURCES test_domain.cpp vector_file.cpp sealing_test.cpp vectors_test.cpp
    PRIVATE muster_mikey OpenSSL::Crypto)
