#include "site/rules/users/password_hash.h"

#include "base/byte_reader.h"
#include "model/text.h"

namespace muster::site {
namespace {

constexpr std::uint8_t passwordHashVersion = 1;
constexpr std::size_t passwordSaltSize = 16;
constexpr std::size_t passwordHashSize = 32;

PasswordHash assembleHash(const crypto::ScryptParameters& costs, ByteView salt, const crypto::SecretBytes& hash)
{
    Bytes head{passwordHashVersion};
    appendInteger(head, costs.cost, 4);
    appendInteger(head, costs.blockSize, 4);
    appendInteger(head, costs.parallelism, 4);
    append(head, salt);
    crypto::SecretBytes stored(head);
    stored.append(hash.reveal());
    return PasswordHash(std::move(stored));
}

} // namespace

void PasswordHash::requireUsable(ByteView password)
{
    constexpr int fewestCharacters = 8;
    constexpr std::size_t mostOctets = 1024;
    const auto startsCharacter = [](std::uint8_t octet) { return (octet & 0xc0) != 0x80; };
    if (std::ranges::count_if(password, startsCharacter) < fewestCharacters) {
        fail(ErrorCode::InvalidValue, QString("The new password has fewer than %1 characters.").arg(fewestCharacters),
             "Choose one of several words.");
    }
    if (password.size() > mostOctets) {
        fail(ErrorCode::InvalidValue, "The new password is too long.", QString("Keep it to %1 bytes.").arg(mostOctets));
    }
}

PasswordHash PasswordHash::of(ByteView password, const crypto::ScryptParameters& costs, crypto::Random& random)
{
    const Bytes salt = random.bytes(passwordSaltSize);
    return assembleHash(costs, salt, crypto::scrypt(password, salt, costs, passwordHashSize));
}

PasswordHash PasswordHash::decoy(const crypto::ScryptParameters& costs)
{
    return assembleHash(costs, Bytes(passwordSaltSize), crypto::SecretBytes(passwordHashSize));
}

bool PasswordHash::matches(ByteView password) const
{
    ByteReader reader(m_stored.reveal(), "A password's hash");
    if (reader.u8() != passwordHashVersion) {
        fail(ErrorCode::NewerFormat, "The password was set by a newer Muster.", "Have it set again.");
    }
    const crypto::ScryptParameters costs{reader.u32(), reader.u32(), reader.u32()};
    const ByteView salt = reader.take(passwordSaltSize);
    const ByteView hash = reader.take(passwordHashSize);
    return crypto::equalInConstantTime(crypto::scrypt(password, salt, costs, passwordHashSize).reveal(), hash);
}

} // namespace muster::site
