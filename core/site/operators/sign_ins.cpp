#include "site/operators/sign_ins.h"

#include "crypto/hash.h"

namespace muster::site {
namespace {

QByteArray hashOfToken(ByteView token)
{
    const crypto::Digest digest = crypto::sha256(token);
    return QByteArrayView(ByteView(digest)).toByteArray();
}

} // namespace

SignIns::SignIns(Ledger& ledger) : m_ledger(ledger)
{
    // Otherwise enabling an account, or adding one of the same name, would bring its sign-ins back.
    ledger.observe(this, [this](const std::vector<Edit>& edits) {
        if (std::ranges::any_of(edits,
                                [](const Edit& edit) { return std::holds_alternative<Account>(edit.record()); })) {
            dropEnded();
        }
    });
}

crypto::SecretBytes SignIns::begin(const Account& account, const Workstation& workstation)
{
    using Entropy = crypto::Secret<struct TokenTag, 32>;
    dropEnded();
    makeRoomFor(account);
    auto token = crypto::SecretBytes::adopt(toHex(m_ledger.random().secret<Entropy>().reveal()));
    m_signIns.insert(hashOfToken(token.reveal()), {account.name, account.passwordEdition, workstation, m_ledger.now()});
    return token;
}

std::optional<Operator> SignIns::use(std::string_view token)
{
    const QByteArray hash = hashOfToken(asBytes(token));
    std::optional<Operator> caller = operatorOf(hash);
    if (caller) {
        m_signIns[hash].lastUsed = m_ledger.now();
    }
    return caller;
}

Operator SignIns::current(const Operator& caller) const
{
    std::optional<Operator> now = caller.signIn.isEmpty() ? caller : operatorOf(caller.signIn);
    if (!now) {
        throw refusal();
    }
    return std::move(*now);
}

QStringList SignIns::workstationsOf(const Account& account) const
{
    QStringList workstations;
    for (const SignIn& signIn : m_signIns) {
        if (signIn.name == account.name && isGood(signIn)) {
            workstations.append(signIn.workstation.text());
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

bool SignIns::isGood(const SignIn& signIn) const
{
    const Account* account = m_ledger.state().account(signIn.name);
    return account != nullptr && !account->disabled && account->passwordEdition == signIn.passwordEdition &&
           m_ledger.now() - signIn.lastUsed < longestIdle;
}

std::optional<Operator> SignIns::operatorOf(const QByteArray& hash) const
{
    const auto found = m_signIns.constFind(hash);
    if (found == m_signIns.cend() || !isGood(*found)) {
        return std::nullopt;
    }
    return Operator{found->name, m_ledger.state().account(found->name)->role, found->workstation, hash};
}

void SignIns::dropEnded()
{
    m_signIns.removeIf([this](QHash<QByteArray, SignIn>::iterator each) { return !isGood(each.value()); });
}

void SignIns::makeRoomFor(const Account& account)
{
    constexpr std::size_t mostForOne = 100;
    std::vector<std::pair<Instant, QByteArray>> own;
    for (const auto& [hash, signIn] : std::as_const(m_signIns).asKeyValueRange()) {
        if (signIn.name == account.name) {
            own.emplace_back(signIn.lastUsed, hash);
        }
    }
    if (own.size() >= mostForOne) {
        m_signIns.remove(std::min_element(own.begin(), own.end())->second);
    }
}

} // namespace muster::site
