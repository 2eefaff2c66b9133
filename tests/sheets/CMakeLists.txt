pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)

muster_library(test_workbooks SOURCES workbook_parts.cpp PUBLIC Qt6::Core PRIVATE PkgConfig::ZIP)

muster_tests(sheets_tests
    SOURCES roster_reader_test.cpp workbook_test.cpp
    PRIVATE muster_platform muster_sheets muster_test_workbooks)
