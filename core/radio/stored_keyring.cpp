#include "radio/stored_keyring.h"

namespace muster::radio {

StoredKeyring::StoredKeyring(const QString& enrolmentPath, const documents::Enrolment& enrolment, crypto::SakkeUse use)
    : m_file(enrolmentPath, enrolment.clientId), m_keyring(m_file.load(), enrolment.site.gmsIdentity, use)
{
    endCall();
}

void StoredKeyring::change(const std::function<void(Keyring&)>& edit)
{
    Keyring next = m_keyring;
    std::optional<Error> refusal;
    try {
        edit(next);
    } catch (const Error& error) {
        refusal = error;
    }

    try {
        m_file.store(next.state());
    } catch (const Error&) {
        m_keyring.takeLossesOf(next);
        m_fileIsBehind = true;
        throw;
    }
    m_keyring = std::move(next);
    m_fileIsBehind = false;

    if (refusal) {
        throw Error(*refusal);
    }
}

void StoredKeyring::endCall()
{
    if (m_keyring.endCall()) {
        m_fileIsBehind = true;
    }
}

void StoredKeyring::sweep(Instant now)
{
    if (m_keyring.wipeSpent(now)) {
        m_fileIsBehind = true;
    }
    if (m_fileIsBehind) {
        m_file.store(m_keyring.state());
        m_fileIsBehind = false;
    }
}

} // namespace muster::radio
