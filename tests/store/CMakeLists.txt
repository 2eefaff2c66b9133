muster_tests(store_tests
    SOURCES backup_file_test.cpp custody_log_test.cpp store_test.cpp
    PRIVATE muster_store)
target_compile_definitions(store_tests PRIVATE MUSTER_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
