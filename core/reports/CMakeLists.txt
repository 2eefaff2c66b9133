muster_library(reports PRECOMPILE QT
    SOURCES audit_report.cpp key_report.cpp lock_out_report.cpp report.cpp wording.cpp
    PUBLIC muster_api muster_sheets)
