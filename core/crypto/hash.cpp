#include "crypto/hash.h"

#include "crypto/detail/openssl.h"
#include "crypto/repeated_hmac.h"

#include <openssl/core_names.h>
#include <openssl/evp.h>

namespace muster::crypto {
namespace {

using MacContext = detail::Owned<EVP_MAC_CTX, EVP_MAC_CTX_free>;

// To OpenSSL a null key means the previous key, so an empty one needs an address.
constexpr std::uint8_t emptyKey = 0;

// Naming the digest looks it up under a lock, so that is done once and the context is copied.
MacContext newHmacPrototype()
{
    const detail::Owned<EVP_MAC, EVP_MAC_free> hmac(detail::require(EVP_MAC_fetch(nullptr, "HMAC", nullptr)));
    MacContext context(detail::require(EVP_MAC_CTX_new(hmac.get())));
    std::string digest = "SHA256";
    const std::array parameters{OSSL_PARAM_construct_utf8_string(OSSL_MAC_PARAM_DIGEST, digest.data(), 0),
                                OSSL_PARAM_construct_end()};
    detail::require(EVP_MAC_init(context.get(), &emptyKey, 0, parameters.data()));
    return context;
}

MacContext hmacContextFor(ByteView key)
{
    static const EVP_MAC_CTX* const prototype = newHmacPrototype().release();
    MacContext context(detail::require(EVP_MAC_CTX_dup(prototype)));
    detail::require(EVP_MAC_init(context.get(), key.empty() ? &emptyKey : key.data(), key.size(), nullptr));
    return context;
}

Mac finishHmac(EVP_MAC_CTX& context, ByteView data)
{
    detail::require(EVP_MAC_update(&context, data.data(), data.size()));
    Mac mac;
    std::size_t written = 0;
    detail::require(EVP_MAC_final(&context, mac.writable().data(), &written, Mac::size));
    return mac;
}

} // namespace

void sha256Into(std::span<std::uint8_t, 32> digest, std::initializer_list<ByteView> parts)
{
    static const EVP_MD* const algorithm = detail::require(EVP_MD_fetch(nullptr, "SHA256", nullptr));
    const detail::Owned<EVP_MD_CTX, EVP_MD_CTX_free> context(detail::require(EVP_MD_CTX_new()));
    detail::require(EVP_DigestInit_ex2(context.get(), algorithm, nullptr));
    for (const ByteView part : parts) {
        detail::require(EVP_DigestUpdate(context.get(), part.data(), part.size()));
    }
    detail::require(EVP_DigestFinal_ex(context.get(), digest.data(), nullptr));
}

Digest sha256(std::initializer_list<ByteView> parts)
{
    Digest digest{};
    sha256Into(digest, parts);
    return digest;
}

Digest sha256(ByteView data)
{
    return sha256(std::initializer_list<ByteView>{data});
}

Mac hmacSha256(ByteView key, ByteView data)
{
    return finishHmac(*hmacContextFor(key), data);
}

struct RepeatedHmac::Context {
    MacContext keyed;
};

RepeatedHmac::RepeatedHmac(ByteView key) : m_context(std::make_shared<Context>(Context{hmacContextFor(key)})) {}

Mac RepeatedHmac::operator()(ByteView data) const
{
    detail::require(EVP_MAC_init(m_context->keyed.get(), nullptr, 0, nullptr));
    return finishHmac(*m_context->keyed, data);
}

} // namespace muster::crypto
