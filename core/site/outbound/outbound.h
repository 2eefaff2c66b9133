#pragma once

#include "client/environment.h"
#include "platform/mailbox.h"
#include "store/site_file.h"

#include <QObject>

#include <optional>

namespace muster::site {

/// For every `transport::Network` of a site. A drill has the real site's keys, and would be taken for it.
inline std::string whyIsolated(const store::SiteFile& settings)
{
    return settings.drill ? "this site is a drill, and contacts nobody" : "";
}

/// What the site's calls to outside systems run on, whether or not it serves. A call in progress is a child of this,
/// and so ends with the site.
class Outbound : public QObject {
public:
    Outbound(const store::SiteFile& settings, const Clock& clock, crypto::Random& random)
        : m_whyIsolated(whyIsolated(settings)), m_clock(clock), m_random(random)
    {
    }
    ~Outbound() override { qDeleteAll(QObjectList(children())); }
    Outbound(const Outbound&) = delete;
    Outbound& operator=(const Outbound&) = delete;

    /// The network's thread starts with the first call.
    const client::Environment& environment()
    {
        if (!m_environment) {
            m_environment.emplace(
                client::Environment{m_network.emplace(m_whyIsolated), m_mailbox.sender(), m_clock, m_random});
        }
        return *m_environment;
    }

private:
    std::string m_whyIsolated;
    const Clock& m_clock;
    crypto::Random& m_random;
    platform::Mailbox m_mailbox;
    std::optional<transport::Network> m_network;
    std::optional<client::Environment> m_environment;
};

} // namespace muster::site
