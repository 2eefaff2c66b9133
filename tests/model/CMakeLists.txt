muster_tests(model_tests
    SOURCES
        key_rules_test.cpp
        radio_use_test.cpp
        reasons_test.cpp
        site_state_test.cpp
    PRIVATE muster_model)
