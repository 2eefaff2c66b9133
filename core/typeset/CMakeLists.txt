muster_library(typeset PRECOMPILE QT
    SOURCES columns.cpp grid.cpp pages.cpp paragraph.cpp pdf.cpp
    PUBLIC muster_model Qt6::Gui)
