pkg_check_modules(CJOSE REQUIRED IMPORTED_TARGET cjose)

muster_tests(documents_tests
    SOURCES access_token_test.cpp enrolment_test.cpp wire_names_test.cpp
    PRIVATE muster_documents PkgConfig::CJOSE)
