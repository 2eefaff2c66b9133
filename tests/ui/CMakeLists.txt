muster_library(test_desk PRECOMPILE WIDGETS SOURCES desk.cpp PUBLIC muster_local_sites muster_test_support)
target_compile_options(muster_test_desk PRIVATE -O0)

muster_tests(ui_tests PRECOMPILE WIDGETS MAIN main.cpp
    SOURCES harbour_desk.cpp backup_window_test.cpp board_window_test.cpp emergency_window_test.cpp fast_window_test.cpp
        finish_window_test.cpp first_run_window_test.cpp history_window_test.cpp import_window_test.cpp integration_window_test.cpp
        key_life_window_test.cpp live_board_test.cpp lost_radio_window_test.cpp
        members_window_test.cpp network_window_test.cpp pages_window_test.cpp report_window_test.cpp
        connect_window_test.cpp start_window_test.cpp training_window_test.cpp
    PRIVATE muster_radio muster_test_desk)

muster_program(guide_pictures SOURCES guide_pictures.cpp PRIVATE muster_test_desk)
set_target_properties(guide_pictures PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
