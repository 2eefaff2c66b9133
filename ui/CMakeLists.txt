muster_library(ui MOC PRECOMPILE WIDGETS
    PUBLIC muster_api Qt6::Widgets
    PRIVATE muster_reports muster_sheets muster_typeset)

set(resources icons/chevron.svg icons/dot.svg icons/muster.svg icons/tick.svg themes/console.qss themes/dark.json
    themes/light.json)
list(TRANSFORM resources PREPEND ${PROJECT_SOURCE_DIR}/resources/)
qt_add_resources(muster_ui console BASE ${PROJECT_SOURCE_DIR}/resources PREFIX / FILES ${resources})
