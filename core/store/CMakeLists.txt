pkg_check_modules(LIBPQ REQUIRED IMPORTED_TARGET libpq>=14)
find_package(ZLIB REQUIRED)

muster_library(store PRECOMPILE QT
    PUBLIC muster_crypto muster_model muster_platform
    PRIVATE PkgConfig::LIBPQ Qt6::Sql ZLIB::ZLIB)
