find_package(Qt6 6.4 REQUIRED COMPONENTS Network)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBXML2 REQUIRED IMPORTED_TARGET libxml-2.0)

# The handset links to nothing that knows MCX procedures or documents.
muster_library(test_handset PRECOMPILE QT
    SOURCES handset.cpp key_store.cpp user_agent.cpp web.cpp xml.cpp
    PUBLIC muster_media muster_mikey muster_transport PkgConfig::LIBXML2 Qt6::Core
    PRIVATE OpenSSL::Crypto Qt6::Network Qt6::Test)
target_compile_options(muster_test_handset PRIVATE -O0)

muster_tests(handset_tests
    SOURCES handset_forms_test.cpp handset_guards_test.cpp handset_job_test.cpp
        handset_site.cpp
        handset_uses_test.cpp
    PRIVATE muster_test_handset muster_test_kamailio)
