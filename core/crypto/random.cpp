#include "crypto/random.h"

#include "base/byte_reader.h"
#include "base/error.h"

#include <openssl/rand.h>

namespace muster::crypto {

Bytes Random::bytes(std::size_t count)
{
    Bytes drawn(count);
    fill(drawn);
    return drawn;
}

std::uint32_t Random::u32()
{
    const Bytes drawn = bytes(4);
    return ByteReader(drawn, "A random number").u32();
}

void SystemRandom::fill(std::span<std::uint8_t> bytes)
{
    if (RAND_priv_bytes_ex(nullptr, bytes.data(), bytes.size(), 0) != 1) {
        throw Error(ErrorCode::Internal, "The system gave no random numbers.");
    }
}

} // namespace muster::crypto
