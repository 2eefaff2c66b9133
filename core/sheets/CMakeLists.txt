pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)

muster_library(sheets PRECOMPILE QT
    SOURCES
        column_roles.cpp columns.cpp csv_writer.cpp delimited_text.cpp headings.cpp layout.cpp number_format.cpp
        roster_builder.cpp roster_cells.cpp roster_reader.cpp roster_rows.cpp roster_writer.cpp text_decoding.cpp
        workbook.cpp zip_archive.cpp
    PUBLIC muster_model
    PRIVATE PkgConfig::ZIP)
