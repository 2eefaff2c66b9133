muster_tests(transport_tests
    SOURCES loopback.cpp raw_peer.cpp https_test.cpp port_claim_test.cpp sip_endpoint_test.cpp sip_plain_test.cpp
        sip_syntax_test.cpp url_test.cpp
    PRIVATE muster_transport OpenSSL::SSL)
