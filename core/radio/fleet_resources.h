#pragma once

#include "client/environment.h"
#include "crypto/sakke.h"
#include "radio/radio_locks.h"
#include "radio/start_up_queue.h"
#include "transport/trust.h"

#include <QTimer>

namespace muster::radio {

/// What the terminals on one thread share. It belongs to that thread.
class FleetResources {
public:
    /// All three must outlive the depot.
    FleetResources(transport::Network& network, const Clock& clock, crypto::Random& random)
        : m_environment{network, m_mailbox.sender(), clock, random}
    {
        m_tick.start(std::chrono::seconds(1));
    }

    const client::Environment& environment() const { return m_environment; }
    RadioLocks& locks() { return m_locks; }
    StartUpQueue& startUpQueue() { return m_startUpQueue; }
    /// One timer serves all routine work, since Qt's cost for each timer grows with their number.
    const QTimer& tick() const { return m_tick; }

    /// Thousands of radios in one process would need gigabytes to open keys at full speed, so only the first do.
    crypto::SakkeUse sakkeUseOfNextRadio()
    {
        return ++m_radios <= mostQuickRadios ? crypto::SakkeUse::Often : crypto::SakkeUse::Seldom;
    }

    /// One TLS context for each authority, however many radios trust it. Throws `Malformed`.
    const transport::Trust& trustIn(const std::string& authorityPem)
    {
        return m_trusts.try_emplace(authorityPem, authorityPem).first->second;
    }

private:
    static constexpr std::size_t mostStartingAtOnce = 16;
    static constexpr std::size_t mostQuickRadios = 128;

    platform::Mailbox m_mailbox;
    client::Environment m_environment;
    QTimer m_tick;
    RadioLocks m_locks;
    StartUpQueue m_startUpQueue{mostStartingAtOnce};
    std::map<std::string, transport::Trust> m_trusts;
    std::size_t m_radios = 0;
};

} // namespace muster::radio
