# Tests against software that we did not write. Each part lists its own sources.
set(interop_sources agency_radio.cpp identity_provider_test.cpp glewlwyd.cpp outside_kms_test.cpp outside_program.cpp)
include(dialects.cmake)
include(sip_core.cmake)
include(upstream.cmake)

muster_tests(interop_tests
    SOURCES ../system/child_process.cpp ${interop_sources}
    PRIVATE muster_test_site muster_transport)
target_compile_definitions(interop_tests PRIVATE MUSTER_PROGRAMS_DIR="${PROJECT_BINARY_DIR}/bin"
    MUSTER_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_dependencies(interop_tests muster-radio musterctl musterd)
