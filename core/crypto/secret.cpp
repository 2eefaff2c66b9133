#include "crypto/secret.h"

#include <openssl/crypto.h>

namespace muster::crypto {

void wipe(std::span<std::uint8_t> bytes)
{
    if (!bytes.empty()) {
        OPENSSL_cleanse(bytes.data(), bytes.size());
    }
}

bool equalInConstantTime(ByteView a, ByteView b)
{
    return a.size() == b.size() && CRYPTO_memcmp(a.data(), b.data(), a.size()) == 0;
}

SecretBytes SecretBytes::adopt(Bytes&& bytes)
{
    SecretBytes secret;
    secret.m_bytes = std::move(bytes);
    return secret;
}

SecretBytes SecretBytes::adopt(std::string&& text)
{
    SecretBytes secret(asBytes(text));
    OPENSSL_cleanse(text.data(), text.size());
    return secret;
}

SecretBytes& SecretBytes::operator=(SecretBytes other) noexcept
{
    m_bytes.swap(other.m_bytes);
    return *this;
}

void SecretBytes::append(ByteView bytes)
{
    const std::size_t newSize = size() + bytes.size();
    // `bytes` may lie in the old buffer, so that is wiped last.
    SecretBytes old;
    if (newSize > m_bytes.capacity()) {
        old.m_bytes.swap(m_bytes);
        m_bytes.reserve(2 * newSize);
        muster::append(m_bytes, old.m_bytes);
    }
    m_bytes.resize(newSize);
    std::ranges::copy_backward(bytes, m_bytes.end());
}

} // namespace muster::crypto
