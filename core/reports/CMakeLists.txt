muster_library(reports PRECOMPILE QT
    PUBLIC muster_api muster_sheets)
