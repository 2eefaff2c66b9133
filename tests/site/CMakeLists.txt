muster_library(test_site PRECOMPILE QT
    SOURCES bare_client.cpp bare_partner.cpp keeping_handset.cpp scripted_radio.cpp test_site.cpp
    PUBLIC muster_radio muster_site muster_test_support)
target_compile_options(muster_test_site PRIVATE -O0)

muster_tests(site_tests
    SOURCES access_test.cpp backup_test.cpp emergency_test.cpp group_keys_test.cpp guards_test.cpp
        configuration_test.cpp confirmed_means_heard_test.cpp custody_test.cpp
        kept_keys_test.cpp key_life_property_test.cpp lock_out_test.cpp
        lookups_test.cpp membership_test.cpp radio_media_test.cpp radio_regroup_test.cpp regroup_test.cpp
        nodes_test.cpp operators_test.cpp roster_test.cpp schedule_test.cpp settings_test.cpp storage_test.cpp
        interworking_test.cpp partner_guards_test.cpp partners_test.cpp signalling_test.cpp temporary_group_test.cpp
        sign_in_test.cpp audit_test.cpp transport_keys_test.cpp
        kms_roll_test.cpp enrolment_binding_test.cpp problems_test.cpp
        random_shift.cpp shift_checks.cpp shift_devices.cpp
    PRIVATE muster_sheets muster_store muster_test_site OpenSSL::SSL)
