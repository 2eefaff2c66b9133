muster_library(test_programs PRECOMPILE QT SOURCES child_process.cpp PUBLIC muster_platform Qt6::Core
    PRIVATE muster_transport)
target_compile_definitions(muster_test_programs PUBLIC MUSTER_PROGRAMS_DIR="${PROJECT_BINARY_DIR}/bin")

muster_tests(system_tests
    SOURCES ../transport/raw_peer.cpp running_site.cpp
        bad_input_test.cpp commands_test.cpp connect_test.cpp control_room_test.cpp crash_test.cpp incident_test.cpp
        inspect_test.cpp key_life_test.cpp limits_test.cpp lost_radio_test.cpp report_command_test.cpp restore_test.cpp
        site_settings_test.cpp storage_faults_test.cpp training_test.cpp two_sites_test.cpp journal_test.cpp
        postgres_test.cpp restore_drill_test.cpp history_command_test.cpp
        roll_kms_test.cpp second_copy_test.cpp
        run_as_root_test.cpp slips_test.cpp copied_file_test.cpp
        altered_records_test.cpp gone_back_test.cpp site_key_test.cpp wrong_clock_test.cpp
    PRIVATE muster_store muster_test_programs muster_test_workbooks muster_training muster_transport OpenSSL::SSL Qt6::Sql)
target_compile_definitions(system_tests PRIVATE MUSTER_DOCS_DIR="${PROJECT_SOURCE_DIR}/docs")
add_dependencies(system_tests muster-radio musterctl musterd)

find_library(FAKETIME_LIBRARY libfaketimeMT.so.1 PATH_SUFFIXES faketime REQUIRED)
target_compile_definitions(system_tests PRIVATE MUSTER_FAKETIME_LIBRARY="${FAKETIME_LIBRARY}")
