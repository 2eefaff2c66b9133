#include "crypto/key_box.h"

#include "base/byte_reader.h"
#include "crypto/aes.h"
#include "crypto/detail/openssl.h"
#include "crypto/hash.h"

#include <openssl/evp.h>

namespace muster::crypto {
namespace {

constexpr std::size_t boxPointSize = 65;
/// Each box has a key of its own, so one nonce serves all.
constexpr std::array<std::uint8_t, 12> boxNonce{};

using CurveKey = detail::Owned<EVP_PKEY, EVP_PKEY_free>;

class MemoryBoxKey final : public BoxKey {
public:
    Bytes publicKey() const override
    {
        unsigned char* point = nullptr;
        const std::size_t size = EVP_PKEY_get1_encoded_public_key(m_key.get(), &point);
        Bytes encoded(detail::require(point), point + size);
        OPENSSL_free(point);
        return encoded;
    }

    SecretBytes agreeWith(ByteView otherPublicKey) const override
    {
        const CurveKey other(detail::require(EVP_PKEY_new()));
        const detail::Owned<EVP_PKEY_CTX, EVP_PKEY_CTX_free> context(
            detail::require(EVP_PKEY_CTX_new(m_key.get(), nullptr)));
        detail::require(EVP_PKEY_copy_parameters(other.get(), m_key.get()));
        detail::require(EVP_PKEY_derive_init(context.get()));
        if (!detail::succeeded(
                EVP_PKEY_set1_encoded_public_key(other.get(), otherPublicKey.data(), otherPublicKey.size())) ||
            !detail::succeeded(EVP_PKEY_derive_set_peer(context.get(), other.get()))) {
            throw Error(ErrorCode::InvalidKey, "A public key is not a point of P-256.");
        }
        SecretBytes shared(boxPointSize / 2);
        std::size_t size = shared.size();
        detail::require(EVP_PKEY_derive(context.get(), shared.writable().data(), &size));
        return shared;
    }

private:
    CurveKey m_key{detail::require(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"))};
};

Mac keyOfBox(const SecretBytes& shared, ByteView sender, ByteView receiver)
{
    return hmacSha256(shared.reveal(), sha256({sender, receiver}));
}

} // namespace

std::unique_ptr<BoxKey> freshBoxKey()
{
    return std::make_unique<MemoryBoxKey>();
}

Bytes sealBox(ByteView publicKey, ByteView secret)
{
    const MemoryBoxKey sender;
    Bytes box = sender.publicKey();
    append(box, aesGcmSeal(keyOfBox(sender.agreeWith(publicKey), box, publicKey).reveal(), boxNonce, secret));
    return box;
}

SecretBytes openBox(const BoxKey& key, ByteView box)
{
    ByteReader reader(box, "A sealed key");
    const ByteView sender = reader.take(boxPointSize);
    return aesGcmOpen(keyOfBox(key.agreeWith(sender), sender, key.publicKey()).reveal(), boxNonce, reader.takeRest());
}

} // namespace muster::crypto
