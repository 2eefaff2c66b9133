#include "crypto/passphrase.h"

#include "crypto/detail/openssl.h"

#include <openssl/evp.h>

namespace muster::crypto {

SecretBytes scrypt(ByteView passphrase, ByteView salt, const ScryptParameters& parameters, std::size_t size)
{
    constexpr std::uint64_t mostMemory = std::uint64_t{2} << 30;
    constexpr std::uint32_t mostParallelism = 16;
    const auto [cost, blockSize, parallelism] = parameters;
    const auto* const text = reinterpret_cast<const char*>(passphrase.data());

    SecretBytes key(size);
    if (parallelism > mostParallelism ||
        !detail::succeeded(EVP_PBE_scrypt(text, passphrase.size(), salt.data(), salt.size(), cost, blockSize,
                                          parallelism, mostMemory, key.writable().data(), key.size()))) {
        throw Error(ErrorCode::InvalidValue,
                    "The scrypt parameters N = " + std::to_string(cost) + ", r = " + std::to_string(blockSize) +
                        " and p = " + std::to_string(parallelism) + " are invalid, or need too much memory.");
    }
    return key;
}

} // namespace muster::crypto
