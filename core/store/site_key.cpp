#include "store/site_key.h"

#include "base/attempt.h"
#include "crypto/aes.h"

namespace muster::store {
namespace {

constexpr std::size_t nonceSize = 12;
constexpr std::size_t saltSize = 16;
constexpr std::string_view wrappingLabel = "site key";

Bytes sealUnder(ByteView key, ByteView secret, std::string_view name, crypto::Random& random)
{
    Bytes sealed = random.bytes(nonceSize);
    append(sealed, crypto::aesGcmSeal(key, sealed, secret, asBytes(name)));
    return sealed;
}

crypto::SecretBytes openUnder(ByteView key, ByteView sealed, std::string_view name)
{
    if (sealed.size() < nonceSize) {
        throw Error(ErrorCode::CannotDecrypt, "A sealed secret is cut short.");
    }
    return crypto::aesGcmOpen(key, sealed.first(nonceSize), sealed.subspan(nonceSize), asBytes(name));
}

crypto::Digest digestOf(const WrappedSiteKey& wrapped)
{
    Bytes costs;
    appendInteger(costs, wrapped.scrypt.cost, 8);
    appendInteger(costs, wrapped.scrypt.blockSize, 4);
    appendInteger(costs, wrapped.scrypt.parallelism, 4);
    appendInteger(costs, wrapped.salt.size(), 4);
    return crypto::sha256({costs, wrapped.salt, wrapped.sealed});
}

} // namespace

SiteKey::SiteKey(ByteView stored)
    : m_root(stored.first(std::min(stored.size(), decltype(m_root)::size))),
      m_formerAuditKeys(stored.subspan(decltype(m_root)::size)),
      m_sealingKey(crypto::hmacSha256(m_root.reveal(), asBytes("sealing"))),
      m_auditKey(crypto::hmacSha256(m_root.reveal(), asBytes("audit")))
{
}

crypto::SecretBytes SiteKey::stored() const
{
    crypto::SecretBytes octets(m_root.reveal());
    octets.append(m_formerAuditKeys.reveal());
    return octets;
}

SiteKey SiteKey::generate(crypto::Random& random)
{
    return SiteKey(random.secret<decltype(m_root)>().reveal());
}

SiteKey SiteKey::successor(crypto::Random& random) const
{
    SiteKey next = generate(random);
    next.m_formerAuditKeys.append(m_auditKey.reveal());
    next.m_formerAuditKeys.append(m_formerAuditKeys.reveal());
    return next;
}

bool SiteKey::descendsFrom(const SiteKey& earlier) const
{
    return predecessors() >= earlier.predecessors() &&
           crypto::equalInConstantTime(auditKey(predecessors() - earlier.predecessors()), earlier.auditKey(0));
}

SiteKey SiteKey::unwrap(const WrappedSiteKey& wrapped, const crypto::SecretBytes& passphrase)
{
    const crypto::SecretBytes key = crypto::scrypt(passphrase.reveal(), wrapped.salt, wrapped.scrypt);
    try {
        return SiteKey(openUnder(key.reveal(), wrapped.sealed, wrappingLabel).reveal());
    } catch (const Error&) {
        throw Error(ErrorCode::WrongPassphrase, "That is the wrong passphrase for this site.",
                    "Check it and try again.");
    }
}

WrappedSiteKey SiteKey::wrap(const crypto::SecretBytes& passphrase, const crypto::ScryptParameters& costs,
                             crypto::Random& random) const
{
    if (passphrase.empty()) {
        throw Error(ErrorCode::InvalidValue, "The passphrase is empty.", "Choose one of several words.");
    }
    WrappedSiteKey wrapped{costs, random.bytes(saltSize)};
    const crypto::SecretBytes key = crypto::scrypt(passphrase.reveal(), wrapped.salt, wrapped.scrypt);
    wrapped.sealed = sealUnder(key.reveal(), stored().reveal(), wrappingLabel, random);
    return wrapped;
}

std::optional<SiteKey> SiteKey::unbox(const WrappedSiteKey& wrapped, const crypto::BoxKey& key)
{
    const crypto::Digest digest = digestOf(wrapped);
    for (const Bytes& box : wrapped.boxes) {
        const auto opened = attempt([&] { return crypto::openBox(key, box); });
        if (opened.ok() && asText(opened.value().reveal()).starts_with(asText(digest))) {
            return SiteKey(opened.value().reveal().subspan(digest.size()));
        }
    }
    return std::nullopt;
}

Bytes SiteKey::boxFor(ByteView publicKey, const WrappedSiteKey& wrapped) const
{
    crypto::SecretBytes content(digestOf(wrapped));
    content.append(stored().reveal());
    return crypto::sealBox(publicKey, content.reveal());
}

Bytes SiteKey::seal(ByteView secret, std::string_view name, crypto::Random& random) const
{
    return sealUnder(m_sealingKey.reveal(), secret, name, random);
}

crypto::SecretBytes SiteKey::open(ByteView sealed, std::string_view name) const
{
    return openUnder(m_sealingKey.reveal(), sealed, name);
}

ByteView SiteKey::auditKey(std::size_t age) const
{
    return age == 0 ? m_auditKey.reveal()
                    : m_formerAuditKeys.reveal().subspan((age - 1) * crypto::Mac::size, crypto::Mac::size);
}

Bytes SiteKey::auditHash(ByteView data, std::size_t age) const
{
    return copyOf(crypto::hmacSha256(auditKey(age), data).reveal());
}

crypto::RepeatedHmac SiteKey::recordHash() const
{
    return crypto::RepeatedHmac(crypto::hmacSha256(m_root.reveal(), asBytes("records")).reveal());
}

std::string SiteKey::ownerToken() const
{
    return toHex(crypto::hmacSha256(m_root.reveal(), asBytes("owner token")).reveal());
}

} // namespace muster::store
