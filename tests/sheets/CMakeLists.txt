pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)

muster_tests(sheets_tests
    SOURCES roster_reader_test.cpp workbook_test.cpp
    PRIVATE muster_platform muster_sheets PkgConfig::ZIP)
