#include "site/operators/access/sign_ins.h"

#include "crypto/hash.h"

namespace muster::site {
namespace {

/// A busy console is not worth a write for each request.
constexpr std::chrono::seconds betweenNotesOfUse{10};

QString hashOfToken(ByteView token)
{
    return QString::fromStdString(toHex(crypto::sha256(token)));
}

Workstation workstationOf(const ConsoleSignIn& signIn)
{
    return {signIn.workstationName, signIn.workstationAddress};
}

} // namespace

SignIns::SignIns(Ledger& ledger) : m_ledger(ledger)
{
    // Sign-ins that are no longer good are erased at once. Otherwise enabling an operator, or adding one of the same
    // name, would bring them back.
    ledger.observe(this, [this](const std::vector<Edit>& edits) {
        if (std::ranges::any_of(edits, isOneOf<Operator, ConsoleSignIn>)) {
            dropEnded();
        }
    });
    dropEnded();
}

crypto::SecretBytes SignIns::begin(const Operator& person, const Workstation& workstation)
{
    using Entropy = crypto::Secret<struct TokenTag, 32>;
    auto token = crypto::SecretBytes::adopt(toHex(m_ledger.random().secret<Entropy>().reveal()));
    Change change(m_ledger);
    makeRoomFor(change, person);
    change.put(ConsoleSignIn{hashOfToken(token.reveal()), person.name, person.passwordEdition, workstation.name,
                             workstation.address, change.now()});
    change.commitSoon();
    return token;
}

std::optional<Caller> SignIns::use(std::string_view token)
{
    const QString hash = hashOfToken(asBytes(token));
    std::optional<Caller> caller = operatorOf(hash);
    if (caller && abs(m_ledger.now() - m_ledger.state().signIn(hash)->lastUsed) >= betweenNotesOfUse) {
        Change change(m_ledger);
        ConsoleSignIn used = *change.state().signIn(hash);
        used.lastUsed = change.now();
        change.put(used);
        change.commitSoon();
    }
    return caller;
}

Caller SignIns::current(const Caller& caller) const
{
    std::optional<Caller> now = caller.signIn.isEmpty() ? caller : operatorOf(caller.signIn);
    if (!now) {
        throw refusal();
    }
    return std::move(*now);
}

void SignIns::end(const Caller& caller)
{
    const WriteLock writeLock(m_ledger);
    Change change(m_ledger);
    change.erase(ConsoleSignIn{caller.signIn});
    change.commitSoon();
    m_ledger.saveWhatWasPutOff();
}

QStringList SignIns::workstationsOf(const Operator& person) const
{
    QStringList workstations;
    for (const auto& [hash, signIn] : m_ledger.state().signIns()) {
        if (signIn.name == person.name && isGood(signIn)) {
            workstations.append(workstationOf(signIn).text());
        }
    }
    workstations.removeDuplicates();
    workstations.sort();
    return workstations;
}

Error SignIns::refusal()
{
    return {ErrorCode::Unauthenticated, "You are not signed in to the site, or no longer.", "Sign in again."};
}

bool SignIns::isGood(const ConsoleSignIn& signIn) const
{
    const Operator* person = m_ledger.state().operatorNamed(signIn.name);
    return person != nullptr && !person->disabled && person->passwordEdition == signIn.passwordEdition &&
           abs(m_ledger.now() - signIn.lastUsed) < longestIdle;
}

std::optional<Caller> SignIns::operatorOf(const QString& hash) const
{
    const ConsoleSignIn* signIn = m_ledger.state().signIn(hash);
    if (signIn == nullptr || !isGood(*signIn)) {
        return std::nullopt;
    }
    return Caller{signIn->name, m_ledger.state().operatorNamed(signIn->name)->role, workstationOf(*signIn), hash};
}

void SignIns::dropEnded()
{
    Change change(m_ledger);
    for (const auto signIns = change.state().signIns(); const auto& [hash, signIn] : signIns) {
        if (!isGood(signIn)) {
            change.erase(signIn);
        }
    }
    change.commitSoon();
}

void SignIns::makeRoomFor(Change& change, const Operator& person) const
{
    constexpr std::size_t mostForOne = 100;
    std::vector<ConsoleSignIn> own;
    for (const auto& [hash, signIn] : m_ledger.state().signIns()) {
        if (signIn.name == person.name) {
            own.push_back(signIn);
        }
    }
    if (own.size() >= mostForOne) {
        change.erase(std::ranges::min(own, {}, &ConsoleSignIn::lastUsed));
    }
}

} // namespace muster::site
