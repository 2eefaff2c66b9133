muster_tests(radio_tests
    SOURCES key_makers.cpp keyring_test.cpp media_test.cpp regroup_keys_test.cpp scheduled_keys_test.cpp show_test.cpp
        stored_state_test.cpp software_radio_test.cpp voice_test.cpp
    PRIVATE muster_radio)
add_dependencies(radio_tests muster-radio)
target_compile_definitions(radio_tests PRIVATE MUSTER_RADIO_PROGRAM="$<TARGET_FILE:muster-radio>")
