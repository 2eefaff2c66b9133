#pragma once

#include "client/environment.h"
#include "platform/mailbox.h"

#include <QObject>

#include <optional>

namespace muster::site {

/// What the site's calls to outside systems run on, whether or not it serves. A call in progress is a child of this,
/// and so ends with the site.
class Outbound : public QObject {
public:
    Outbound(const Clock& clock, crypto::Random& random) : m_clock(clock), m_random(random) {}
    ~Outbound() override { qDeleteAll(QObjectList(children())); }
    Outbound(const Outbound&) = delete;
    Outbound& operator=(const Outbound&) = delete;

    /// The network's thread starts with the first call.
    const client::Environment& environment()
    {
        if (!m_environment) {
            m_environment.emplace(client::Environment{m_network.emplace(), m_mailbox.sender(), m_clock, m_random});
        }
        return *m_environment;
    }

private:
    const Clock& m_clock;
    crypto::Random& m_random;
    platform::Mailbox m_mailbox;
    std::optional<transport::Network> m_network;
    std::optional<client::Environment> m_environment;
};

} // namespace muster::site
