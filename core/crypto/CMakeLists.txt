pkg_check_modules(P11KIT REQUIRED IMPORTED_TARGET p11-kit-1)

muster_library(crypto PRECOMPILE STD
    PUBLIC muster_base
    PRIVATE OpenSSL::Crypto PkgConfig::P11KIT)
# Constant time is a property of the machine code, and it is tested at this level. So debug builds have it too.
target_compile_options(muster_crypto PRIVATE -O2)
set_target_properties(muster_crypto PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
