#pragma once

#include "tests/site/test_site.h"
#include "transport/certificates.h"
#include "transport/mime.h"

#include <mutex>
#include <thread>

namespace muster::tests {

struct TappedMessage {
    bool isFromSite = false;
    /// The whole of it, octet for octet.
    std::string wire;

    std::vector<transport::BodyPart> parts() const;
    /// Its I_MESSAGEs, whether in a part of their own, in `GKTP` elements or in SDP.
    std::vector<Bytes> keyMessages() const;
};

/// Gives a user one more radio, whose SIP passes unchanged through a TLS relay on loopback that keeps a copy.
class SipTap {
public:
    /// Returns once the site has settled.
    SipTap(TestSite& site, const QString& user);
    ~SipTap();
    SipTap(const SipTap&) = delete;
    SipTap& operator=(const SipTap&) = delete;

    radio::RadioState radio() const { return m_site.fleet().stateOf(m_file); }
    /// All that have passed since the last call, in order.
    std::vector<TappedMessage> takeMessages();
    /// The same for the I_MESSAGEs that the site has sent.
    std::vector<Bytes> takeKeyMessages();

private:
    void relay(const std::stop_token& stop, std::uint16_t sitePort, const std::string& caFile);
    void record(bool isFromSite, std::string_view octets);

    TestSite& m_site;
    QString m_file;
    transport::Credentials m_credentials;
    int m_listener;
    std::mutex m_mutex;
    /// By `isFromSite`.
    std::array<std::string, 2> m_unfinished;
    std::vector<TappedMessage> m_messages;
    std::jthread m_thread;
};

} // namespace muster::tests
