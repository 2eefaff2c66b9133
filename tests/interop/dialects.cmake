set(dialect_sources curl_test.cpp dialects_test.cpp partner_dialects_test.cpp sip_tap.cpp tshark_test.cpp)
# These bring short names of their own into the tests' namespace, so they share no unity file.
set(borrowed_sources xmlsec_test.cpp ../documents/samples.cpp
    ../crypto/reference_group.cpp ../crypto/reference_sakke.cpp ../crypto/vector_file.cpp)
set_source_files_properties(${borrowed_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
list(APPEND interop_sources ${dialect_sources} ${borrowed_sources})
cmake_language(DEFER CALL target_link_libraries interop_tests PRIVATE muster_wolfssl_peer OpenSSL::SSL)
