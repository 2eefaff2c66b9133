#include "store/seal.h"

#include "base/attempt.h"
#include "base/byte_reader.h"
#include "model/records.h"
#include "model/text.h"
#include "store/sql_values.h"

namespace muster::store {
namespace {

constexpr std::string_view sealLabel = "seal";

// The releases whose records had no seal bound a secret to its bare name. So no later database can pass for one of
// theirs, and have its records taken on trust.
std::string labelOfSecret(const QString& name)
{
    return "secret:" + name.toStdString();
}

} // namespace

Bytes Seal::write() const
{
    Bytes written;
    for (const qint64 number : {radios, keys, auditRows, custodyEntries, qint64{clock.wall.time_since_epoch().count()},
                                qint64{clock.reckoned.time_since_epoch().count()}, qint64{clock.uptime.elapsed.count()},
                                qint64{clock.claimed.time_since_epoch().count()}, qint64{clock.steady.count()}}) {
        appendInteger(written, number, 8);
    }
    appendInteger(written, clock.uptime.boot, 8);
    appendInteger(written, clock.isExplained ? 1 : 0, 1);
    append(written, secrets);
    for (const Sum& sum : tables) {
        append(written, sum);
    }
    return written;
}

Seal Seal::read(ByteView written)
{
    ByteReader reader(written, "The seal");
    Seal seal;
    for (qint64* number : {&seal.radios, &seal.keys, &seal.auditRows, &seal.custodyEntries}) {
        *number = static_cast<qint64>(reader.integer(8));
    }
    seal.clock.wall = Instant(std::chrono::milliseconds(reader.integer(8)));
    seal.clock.reckoned = Instant(std::chrono::milliseconds(reader.integer(8)));
    seal.clock.uptime.elapsed = std::chrono::milliseconds(reader.integer(8));
    seal.clock.claimed = Instant(std::chrono::milliseconds(reader.integer(8)));
    seal.clock.steady = std::chrono::milliseconds(reader.integer(8));
    seal.clock.uptime.boot = reader.integer(8);
    seal.clock.isExplained = reader.u8() != 0;
    std::ranges::copy(reader.take(seal.secrets.size()), seal.secrets.begin());
    // A kind that was added since has no rows yet.
    seal.tables.resize(std::variant_size_v<Record>);
    for (Sum& sum : seal.tables) {
        std::ranges::copy(reader.take(reader.atEnd() ? 0 : sum.size()), sum.begin());
    }
    return seal;
}

Bytes sealSecret(const SiteKey& key, const QString& name, ByteView secret, crypto::Random& random)
{
    return key.seal(secret, labelOfSecret(name), random);
}

crypto::SecretBytes openSecret(const SiteKey& key, const SealedSecrets& secrets, const QString& name)
{
    try {
        return key.open(secrets.value(name), labelOfSecret(name));
    } catch (const Error&) {
        fail(ErrorCode::Storage, QString("The secret %1 is missing from the database, or was changed.").arg(name),
             "Restore a backup.");
    }
}

std::optional<Seal> loadSeal(Database& database, const SiteKey& key)
{
    Bytes sealed;
    fromSql(database.value("SELECT sealed FROM seal WHERE one = 1"), sealed);
    const Outcome<Seal> seal = attempt([&] { return Seal::read(key.open(sealed, sealLabel).reveal()); });
    return seal.ok() ? std::optional(seal.value()) : std::nullopt;
}

void saveSeal(Database& database, const SiteKey& key, const Seal& seal, crypto::Random& random)
{
    database.run(
        "INSERT INTO seal (one, sealed) VALUES (1, ?) ON CONFLICT (one) DO UPDATE SET sealed = excluded.sealed",
        {toSql(key.seal(seal.write(), sealLabel, random))});
}

} // namespace muster::store
