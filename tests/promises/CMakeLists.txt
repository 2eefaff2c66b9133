muster_tests(promise_tests
    SOURCES forgotten_past_test.cpp offered_test.cpp rich_site_test.cpp stored_site_test.cpp
    PRIVATE muster_store muster_test_programs muster_test_site)
target_compile_definitions(promise_tests PRIVATE MUSTER_PROMISES_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
add_dependencies(promise_tests muster muster-radio musterctl musterd)
