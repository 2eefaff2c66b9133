muster_library(sheets PRECOMPILE QT
    SOURCES delimited_text.cpp plain_layout.cpp roster_cells.cpp roster_reader.cpp text_decoding.cpp
    PUBLIC muster_model)
