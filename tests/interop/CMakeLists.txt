muster_library(test_kamailio PRECOMPILE QT SOURCES kamailio.cpp outside_program.cpp
    PUBLIC muster_test_programs muster_test_site muster_transport)
target_compile_options(muster_test_kamailio PRIVATE -O0)
target_compile_definitions(muster_test_kamailio PRIVATE MUSTER_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# These bring short names of their own into the tests' namespace, so they share no joined unit.
set(apart xmlsec_test.cpp ../documents/samples.cpp
    ../crypto/reference_group.cpp ../crypto/reference_sakke.cpp ../crypto/vector_file.cpp)
set_source_files_properties(${apart} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

muster_tests(interop_tests
    SOURCES ${apart} agency_radio.cpp agency_servers_test.cpp core_guards_test.cpp csk_uploads_test.cpp curl_test.cpp dialects_test.cpp
        glewlwyd.cpp identity_provider_test.cpp kamailio_test.cpp mc_server_test.cpp outside_kms_test.cpp
        partner_dialects_test.cpp sip_tap.cpp tshark_test.cpp upstream_sipp_test.cpp
        upstream_test.cpp
    PRIVATE muster_test_kamailio muster_wolfssl_peer OpenSSL::SSL)
target_compile_definitions(interop_tests PRIVATE MUSTER_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_dependencies(interop_tests muster-radio musterctl musterd)
