muster_library(crypto PRECOMPILE STD
    SOURCES aes.cpp arithmetic.cpp eccsi.cpp hash.cpp kdf.cpp passphrase.cpp random.cpp sakke.cpp secret.cpp
        detail/curve.cpp detail/number.cpp
        sakke/edwards.cpp sakke/fixed_base.cpp sakke/lane_field.cpp sakke/montgomery.cpp sakke/pairing.cpp
        sakke/parameters.cpp sakke/scalar_field.cpp sakke/words.cpp
    PUBLIC muster_base
    PRIVATE OpenSSL::Crypto)
# Constant time is a property of the machine code, and it is tested at this level. So debug builds have it too.
target_compile_options(muster_crypto PRIVATE -O2)
set_target_properties(muster_crypto PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
