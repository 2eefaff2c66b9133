pkg_check_modules(CJOSE REQUIRED IMPORTED_TARGET cjose)

muster_tests(documents_tests
    SOURCES access_token_test.cpp enrolment_test.cpp wire_names_test.cpp
        samples.cpp kms_documents_test.cpp sip_bodies_test.cpp xcap_documents_test.cpp xml_protection_test.cpp
        xml_safety_test.cpp
    PRIVATE muster_documents PkgConfig::CJOSE)
