#include "crypto/kdf.h"

#include "crypto/detail/openssl.h"

#include <openssl/evp.h>

#include <bit>

namespace muster::crypto {

SecretBytes kdfInput(std::uint8_t functionCode, std::initializer_list<ByteView> parameters)
{
    std::size_t size = 1;
    for (const ByteView parameter : parameters) {
        if (parameter.size() > 0xffff) {
            throw Error(ErrorCode::TooLarge, "An input to key derivation is longer than 65,535 octets.");
        }
        size += parameter.size() + 2;
    }
    Bytes input;
    input.reserve(size); // Growing would leave a copy behind.
    input.push_back(functionCode);
    for (const ByteView parameter : parameters) {
        append(input, parameter);
        appendInteger(input, parameter.size(), 2);
    }
    return SecretBytes::adopt(std::move(input));
}

Mac kdf(ByteView key, std::uint8_t functionCode, std::initializer_list<ByteView> parameters)
{
    return hmacSha256(key, kdfInput(functionCode, parameters).reveal());
}

Bytes kdfInteger(std::uint64_t value)
{
    Bytes bytes;
    appendInteger(bytes, value, (std::bit_width(value | 1) + 7) / 8);
    return bytes;
}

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
