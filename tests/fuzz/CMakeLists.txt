muster_library(fuzz_targets PRECOMPILE QT
    SOURCES backup_target.cpp operator_request_target.cpp targets.cpp xml_target.cpp
    PUBLIC muster_documents muster_sheets muster_site muster_test_support muster_test_workbooks muster_transport)
target_compile_options(muster_fuzz_targets PRIVATE -O0)

muster_tests(fuzz_tests SOURCES corpus_test.cpp PRIVATE muster_fuzz_targets)
target_compile_definitions(fuzz_tests PRIVATE MUSTER_CORPUS_DIR="${CMAKE_CURRENT_SOURCE_DIR}/corpus")

# Only the preset `fuzz` can link it, and the lint sees it all the same.
muster_program(muster_fuzz SOURCES fuzzer.cpp PRIVATE muster_fuzz_targets)
set_target_properties(muster_fuzz PROPERTIES EXCLUDE_FROM_ALL ON RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
target_link_options(muster_fuzz PRIVATE -fsanitize=fuzzer)
