#include "store/site_key.h"

#include "crypto/aes.h"
#include "store/sql_values.h"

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

} // namespace

SiteKey::SiteKey(const Root& root)
    : m_root(root),
      m_sealingKey(crypto::hmacSha256(root.reveal(), asBytes("sealing"))),
      m_auditKey(crypto::hmacSha256(root.reveal(), asBytes("audit")))
{
}

SiteKey SiteKey::generate(crypto::Random& random)
{
    return SiteKey(random.secret<Root>());
}

SiteKey SiteKey::unwrap(const WrappedSiteKey& wrapped, const crypto::SecretBytes& passphrase)
{
    const crypto::SecretBytes key = crypto::scrypt(passphrase.reveal(), wrapped.salt, wrapped.scrypt);
    try {
        return SiteKey(Root(openUnder(key.reveal(), wrapped.sealed, wrappingLabel).reveal()));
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
    wrapped.sealed = sealUnder(key.reveal(), m_root.reveal(), wrappingLabel, random);
    return wrapped;
}

Bytes SiteKey::seal(ByteView secret, std::string_view name, crypto::Random& random) const
{
    return sealUnder(m_sealingKey.reveal(), secret, name, random);
}

crypto::SecretBytes SiteKey::open(ByteView sealed, std::string_view name) const
{
    return openUnder(m_sealingKey.reveal(), sealed, name);
}

Bytes SiteKey::auditHash(ByteView data) const
{
    return copyOf(crypto::hmacSha256(m_auditKey.reveal(), data).reveal());
}

std::string SiteKey::ownerToken() const
{
    return toHex(crypto::hmacSha256(m_root.reveal(), asBytes("owner token")).reveal());
}

bool Vault::has(const QString& name) const
{
    return m_database.value("SELECT COUNT(*) FROM secrets WHERE name = ?", {name}).toInt() > 0;
}

crypto::SecretBytes Vault::get(const QString& name) const
{
    Bytes sealed;
    fromSql(m_database.value("SELECT sealed FROM secrets WHERE name = ?", {name}), sealed);
    try {
        return m_key.open(sealed, name.toStdString());
    } catch (const Error&) {
        fail(ErrorCode::Storage, QString("The secret %1 is missing from the database, or was changed.").arg(name),
             "Put back a copy of the site's folder.");
    }
}

void Vault::checkAll() const
{
    m_database.select("SELECT name FROM secrets", {}, [this](Row row) { get(row.next().toString()); });
}

void Vault::put(const QString& name, ByteView secret)
{
    m_database.run(
        "INSERT INTO secrets (name, sealed) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET sealed = excluded.sealed",
        {name, toSql(m_key.seal(secret, name.toStdString(), m_random))});
}

void Vault::erase(const QString& name)
{
    m_database.run("DELETE FROM secrets WHERE name = ?", {name});
}

} // namespace muster::store
