#pragma once

#include "api/requests/sip_core_requests.h"
#include "tests/interop/outside_program.h"
#include "tests/site/test_site.h"

namespace muster::tests {

/// Kamailio with docs/kamailio.cfg, in front of a site. It has an address of its own, so that it alone is a peer.
class Kamailio {
public:
    static constexpr const char* address = "127.0.0.2";
    /// Of each user that it is given.
    static constexpr const char* password = "open sesame";

    /// It reaches the site over "tls", "tcp" or "udp". The site's settings are left as they are.
    Kamailio(TestSite& site, const QString& transport, const QStringList& users = {});
    /// Shows its log if the test has failed.
    ~Kamailio();
    Kamailio(const Kamailio&) = delete;
    Kamailio& operator=(const Kamailio&) = delete;

    /// What the site needs to work behind it.
    const api::SipCoreSettings& settings() const { return m_settings; }
    /// For TCP and UDP.
    quint16 port() const { return m_port; }
    quint16 tlsPort() const { return m_tlsPort; }
    /// Enrols a radio that connects here on TLS, and returns the path of its file.
    QString enrol(const QString& user);

private:
    TestSite& m_site;
    QTemporaryDir m_folder;
    quint16 m_port = freeLoopbackPort();
    quint16 m_tlsPort = freeLoopbackPort();
    api::SipCoreSettings m_settings;
    std::optional<OutsideProgram> m_program;
};

} // namespace muster::tests
