muster_tests(ui_tests PRECOMPILE WIDGETS MAIN main.cpp
    SOURCES board_window_test.cpp desk.cpp harbour_desk.cpp members_window_test.cpp start_window_test.cpp
    PRIVATE muster_local_sites muster_radio)
