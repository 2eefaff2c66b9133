muster_library(training PRECOMPILE QT
    PUBLIC muster_api muster_radio muster_site
    PRIVATE muster_media muster_sheets)
qt_add_resources(muster_training training
    BASE ${PROJECT_SOURCE_DIR}/resources
    PREFIX /
    FILES ${PROJECT_SOURCE_DIR}/resources/training/roster.csv)
