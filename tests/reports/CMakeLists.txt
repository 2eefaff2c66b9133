muster_tests(reports_tests MAIN ../ui/main.cpp
    SOURCES csv_writer_test.cpp lock_out_record_test.cpp pdf_test.cpp pdf_text.cpp reports_test.cpp
    PRIVATE muster_reports muster_test_site muster_typeset Qt6::Widgets)
