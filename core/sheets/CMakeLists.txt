muster_library(sheets PRECOMPILE QT
    SOURCES csv_writer.cpp delimited_text.cpp plain_layout.cpp roster_cells.cpp roster_reader.cpp text_decoding.cpp
    PUBLIC muster_model)
