#include "site/rules/users/password_checks.h"

#include "model/text.h"

namespace muster::site {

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
