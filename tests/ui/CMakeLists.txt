muster_tests(ui_tests PRECOMPILE WIDGETS MAIN main.cpp
    SOURCES board_window_test.cpp desk.cpp emergency_window_test.cpp fast_window_test.cpp harbour_desk.cpp key_life_window_test.cpp
        live_board_test.cpp lost_radio_window_test.cpp members_window_test.cpp pages_window_test.cpp start_window_test.cpp
        finish_window_test.cpp training_window_test.cpp
    PRIVATE muster_local_sites muster_radio)
