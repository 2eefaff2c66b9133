#pragma once

#include "client/client_messages.h"
#include "client/kms_client.h"
#include "client/service_authorisation.h"
#include "documents/xcap/xcap_path.h"
#include "mikey/opener.h"
#include "tests/site/test_site.h"

namespace muster::tests {

/// An enrolled client that takes one step at a time and with whatever token it is given, to try the site's checks.
/// It answers no request. A SIP answer is told as its status and warning: "200", or "403 101".
class BareClient {
public:
    BareClient(TestSite& site, const QString& user);

    const documents::Enrolment& enrolment() const { return m_enrolment; }

    transport::HttpResponse askForToken(const std::string& secretInHex, const std::string& scope = {});
    std::string token(const std::string& scope = {});

    transport::HttpResponse send(transport::HttpRequest request, const std::string& token);
    /// The HTTP status.
    int askKms(const std::string& token, const documents::KmsPath& path);
    int fetch(const std::string& token, const documents::XcapPath& path);

    /// For MCPTT, with a fresh CSK, on a new connection.
    QString authorise(const std::string& token, const std::vector<std::string>& featureTags = {});
    QString subscribe(const std::string& token, const documents::XcapPath& path);
    /// In one subscription, which has one NOTIFY outstanding at most.
    QString subscribeToAll(const std::string& token, const std::vector<documents::XcapPath>& paths);
    QString requestRegroup(const documents::RegroupBody& body);
    /// A `MESSAGE` with nothing but this info body.
    QString sendInfo(const documents::InfoBody& info);

    const documents::ProtectionKeys& keys() const { return m_authorisation->keys(); }
    /// Opens what is sealed to it, once it has authorised.
    const mikey::Opener& opener() const { return *m_opener; }
    /// The requests that the site has sent.
    const std::vector<transport::SipMessage>& received() const { return m_received; }
    void answer(const transport::SipMessage& request, const std::optional<Error>& refusal = {});
    /// From now on it answers each `OPTIONS`, on whichever connection.
    void answerOptions() { m_answersOptions = true; }
    int connectionsClosed() const { return m_connectionsClosed; }

private:
    TestSite& m_site;
    documents::Enrolment m_enrolment;
    const documents::Enrolment::Node& m_node;
    transport::Trust m_trust;
    platform::Mailbox m_mailbox;
    transport::Network m_network;
    client::Environment m_environment;
    transport::HttpClient m_http;
    client::TokenSource m_tokens;
    client::KmsClient m_kms;
    transport::SipEndpoint m_sip;
    std::optional<client::ServiceAuthorisation> m_authorisation;
    std::optional<mikey::Opener> m_opener;
    std::vector<transport::SipMessage> m_received;
    bool m_answersOptions = false;
    int m_connectionsClosed = 0;
};

} // namespace muster::tests
