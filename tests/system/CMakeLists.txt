muster_tests(system_tests
    SOURCES bad_input_test.cpp child_process.cpp commands_test.cpp incident_test.cpp inspect_test.cpp
            connect_test.cpp control_room_test.cpp crash_test.cpp storage_faults_test.cpp
        key_life_test.cpp lost_radio_test.cpp two_sites_test.cpp restore_test.cpp report_command_test.cpp running_site.cpp site_settings_test.cpp training_test.cpp
    PRIVATE muster_platform muster_store muster_training muster_transport Qt6::Sql)
target_compile_definitions(system_tests PRIVATE MUSTER_PROGRAMS_DIR="${PROJECT_BINARY_DIR}/bin"
    MUSTER_DOCS_DIR="${PROJECT_SOURCE_DIR}/docs")
add_dependencies(system_tests muster-radio musterctl musterd)
