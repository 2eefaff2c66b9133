muster_program(muster_bench PRECOMPILE QT
    SOURCES ../crypto/test_domain.cpp
        consoles.cpp figures.cpp imports.cpp large_site.cpp large_window.cpp load_generator.cpp main.cpp
        old_site.cpp past_years.cpp single_messages.cpp
    PRIVATE muster_client muster_site muster_store muster_test_desk muster_test_programs muster_wolfssl_peer)
set_target_properties(muster_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
