#include "site/rules/users/passwords.h"

#include "base/byte_reader.h"
#include "model/text.h"
#include "site/rules/users/password_strength.h"

#include <algorithm>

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

constexpr int freeTriesAtDesk = 5;
constexpr int freeTriesAtLarge = 20;
constexpr std::chrono::seconds firstThrottleWait{15};
constexpr int mostDoublings = 6;
constexpr std::chrono::hours memoryOfFailures{1};

} // namespace

void PasswordHash::requireUsable(ByteView password, const QStringList& names)
{
    constexpr std::size_t mostOctets = 1024;
    if (password.size() > mostOctets) {
        fail(ErrorCode::InvalidValue, "The new password is too long.", QString("Keep it to %1 bytes.").arg(mostOctets));
    }
    requireHardToGuess(password, ChosenSecret::Password, names);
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

std::chrono::seconds Throttle::waitFor(const QString& name, const QString& address, Instant now) const
{
    const Source desk = deskOf(name, address);
    const std::chrono::seconds atDesk = waitFor(desk, freeTriesAtDesk, now);
    if (m_knownDesks.contains(desk)) {
        return atDesk;
    }
    return std::max({atDesk, waitFor(Source(desk.first, std::nullopt), freeTriesAtLarge, now),
                     waitFor(Source(std::nullopt, address), freeTriesAtLarge, now)});
}

std::chrono::seconds Throttle::waitFor(const Source& source, int freeTries, Instant now) const
{
    const auto found = m_failures.find(source);
    if (found == m_failures.end() || found->second.count < freeTries) {
        return {};
    }
    const std::chrono::seconds whole =
        firstThrottleWait * (1 << std::min(found->second.count - freeTries, mostDoublings));
    // A clock that was put back must not lengthen the wait.
    const auto passed = std::chrono::floor<std::chrono::seconds>(std::chrono::abs(now - found->second.last));
    return std::max(whole - passed, std::chrono::seconds(0));
}

void Throttle::noteFailure(const QString& name, const QString& address, Instant now)
{
    // Each failure costs the caller a password hash, so an hour's failures make a short list.
    std::erase_if(m_failures, [now](const auto& row) { return now - row.second.last > memoryOfFailures; });
    const Source desk = deskOf(name, address);
    for (const Source& source : {desk, Source(desk.first, std::nullopt), Source(std::nullopt, address)}) {
        Failures& failures = m_failures[source];
        failures = {failures.count + 1, now};
    }
}

void Throttle::noteSuccess(const QString& name, const QString& address)
{
    m_failures.erase(deskOf(name, address));
    m_knownDesks.insert(deskOf(name, address));
}

void PasswordChecks::run(Check check)
{
    constexpr std::size_t mostWaiting = 64;
    constexpr int mostWaitingFromOne = 24;
    if (m_waiting.size() >= mostWaiting ||
        std::ranges::count(m_waiting, check.address, &Check::address) >= mostWaitingFromOne) {
        check.done(Error(ErrorCode::Throttled, "Too many are signing in at once.", "Try again in a moment."));
        return;
    }
    m_waiting.push_back(std::move(check));
    if (m_waiting.size() == 1) {
        startNext();
    }
}

void PasswordChecks::startNext()
{
    while (!m_waiting.empty()) {
        const auto started = attempt([this] {
            requireTurn(m_waiting.front());
            hashFirst();
        });
        if (started.ok()) {
            return;
        }
        m_waiting.front().done(started.error());
        m_waiting.pop_front();
    }
}

void PasswordChecks::requireTurn(const Check& check) const
{
    const std::chrono::seconds wait = m_throttle.waitFor(check.name, check.address, m_ledger.now());
    if (wait.count() > 0) {
        const std::chrono::seconds told =
            wait > std::chrono::minutes(1) ? std::chrono::seconds(std::chrono::ceil<std::chrono::minutes>(wait)) : wait;
        fail(ErrorCode::Throttled, "Too many sign-ins have failed.",
             QString("Try again in %1.").arg(durationText(told)));
    }
}

void PasswordChecks::hashFirst()
{
    const Check& check = m_waiting.front();
    const PasswordHash hash = check.lookUp().value_or(PasswordHash::decoy(m_ledger.storage().settings().key.scrypt));
    m_workers.run([hash, password = check.password] { return hash.matches(password.reveal()); },
                  [this, hash](const Outcome<bool>& matches) {
                      m_waiting.front().done(attempt([&] { return judgeFirst(matches.value(), hash); }));
                      m_waiting.pop_front();
                      startNext();
                  },
                  Workers::Urgency::Urgent);
}

PasswordHash PasswordChecks::judgeFirst(bool matches, const PasswordHash& hash)
{
    const Check& check = m_waiting.front();
    // The password may have changed while the hash was worked out.
    if (!matches || check.lookUp() != hash) {
        m_throttle.noteFailure(check.name, check.address, m_ledger.now());
        fail(ErrorCode::Unauthenticated, "The name or the password is wrong, or the account is disabled.",
             "Try again, or ask an administrator.");
    }
    m_throttle.noteSuccess(check.name, check.address);
    return hash;
}

} // namespace muster::site
