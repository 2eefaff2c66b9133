pkg_check_modules(LIBPQ REQUIRED IMPORTED_TARGET libpq>=14)

muster_library(store PRECOMPILE QT
    SOURCES audit_log.cpp backup_file.cpp database.cpp database_url.cpp feed.cpp migrations.cpp receipts.cpp
        record_tables.cpp site_copy.cpp site_file.cpp site_key.cpp vault.cpp
        detail/postgres_connection.cpp detail/postgres_engine.cpp detail/sqlite_engine.cpp
    PUBLIC muster_crypto muster_model muster_platform
    PRIVATE PkgConfig::LIBPQ Qt6::Sql)
