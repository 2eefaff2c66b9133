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
    if (m_bytes.size() + bytes.size() > m_bytes.capacity()) {
        Bytes larger;
        larger.reserve(2 * (m_bytes.size() + bytes.size()));
        muster::append(larger, m_bytes);
        wipe(m_bytes);
        m_bytes.swap(larger);
    }
    muster::append(m_bytes, bytes);
}

} // namespace muster::crypto
