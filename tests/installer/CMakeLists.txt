muster_tests(installer_tests SOURCES install_test.cpp self_description_test.cpp PRIVATE muster_app_common)
target_compile_definitions(installer_tests PRIVATE
    MUSTER_BUILD_DIR="${PROJECT_BINARY_DIR}" MUSTER_CMAKE="${CMAKE_COMMAND}")
add_dependencies(installer_tests manual_pages)
