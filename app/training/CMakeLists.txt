muster_library(training PRECOMPILE QT
    SOURCES eavesdropper.cpp training_county.cpp training_folder.cpp training_site.cpp
    PUBLIC muster_api muster_radio muster_site
    PRIVATE muster_media muster_sheets)
qt_add_resources(muster_training training
    BASE ${PROJECT_SOURCE_DIR}/resources
    PREFIX /
    FILES ${PROJECT_SOURCE_DIR}/resources/training/roster.csv)
