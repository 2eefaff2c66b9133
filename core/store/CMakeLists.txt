muster_library(store PRECOMPILE QT
    SOURCES audit_log.cpp backup_file.cpp database.cpp migrations.cpp record_tables.cpp site_file.cpp site_key.cpp vault.cpp
    PUBLIC muster_crypto muster_model muster_platform
    PRIVATE Qt6::Sql)
