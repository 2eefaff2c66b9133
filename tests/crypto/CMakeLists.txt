pkg_check_modules(WOLFSSL REQUIRED IMPORTED_TARGET wolfssl)

# wolfSSL is under the GPL, so no shipped program may link this.
muster_library(wolfssl_peer SOURCES wolfssl_peer.cpp PUBLIC muster_crypto PRIVATE PkgConfig::WOLFSSL)

muster_tests(crypto_tests
    SOURCES reference_group.cpp reference_sakke.cpp test_domain.cpp vector_file.cpp
        ../base/bytes_test.cpp
        accepted_forms_test.cpp arithmetic_test.cpp damaged_message_test.cpp derivations_test.cpp
        eccsi_test.cpp message_text_test.cpp primitives_test.cpp sakke_test.cpp sealing_test.cpp vectors_test.cpp
        wolfssl_test.cpp
    PRIVATE muster_mikey muster_wolfssl_peer OpenSSL::Crypto)

# valgrind cannot run what a sanitizer has instrumented.
if(MUSTER_SANITIZE)
    return()
endif()

muster_program(constant_time SOURCES constant_time.cpp PRIVATE muster_crypto)
set_target_properties(constant_time PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
foreach(mode portable adx leak)
    add_test(NAME constant_time_${mode}
        COMMAND valgrind --quiet --error-exitcode=1 --suppressions=${CMAKE_CURRENT_SOURCE_DIR}/constant_time.supp
            $<TARGET_FILE:constant_time> ${mode})
endforeach()
set_tests_properties(constant_time_adx PROPERTIES SKIP_RETURN_CODE 77)
set_tests_properties(constant_time_leak PROPERTIES PASS_REGULAR_EXPRESSION "depends on uninitialised value")
