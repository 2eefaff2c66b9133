pkg_check_modules(UCHARDET REQUIRED IMPORTED_TARGET uchardet)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)

muster_library(sheets PRECOMPILE QT
    PUBLIC muster_model
    PRIVATE PkgConfig::UCHARDET PkgConfig::ZIP)
