#pragma once

#include "client/service_authorisation.h"
#include "documents/kms/kms_request.h"
#include "documents/xcap/xcap_path.h"
#include "tests/site/test_site.h"
#include "transport/http_client.h"

namespace muster::tests {

/// A radio with no enrolment file, taken one step at a time. Its token and its identity keys come from wherever the
/// test has them.
class AgencyRadio {
public:
    AgencyRadio(TestSite& site, const QString& user, std::string clientId);

    /// From the site's own KMS, with no TrK. Returns the HTTP status.
    int fetchKeys(const std::string& token);
    /// With a signed request that names its client ID. Returns the record's payload in hex, or "none".
    std::string fetchInterKmRec(const std::string& token, const documents::TransportKeys& keys);
    void takeKeys(const mikey::KmsCertificate& kms, const mikey::KeySet& keySet);
    int fetchProfile(const std::string& token);
    /// "200", or the site's refusal.
    QString authorise(const std::string& token);
    /// Subscribes, opens the key that comes, answers, and returns its ID.
    QString receiveKey(const std::string& token, const GroupId& group);
    bool isConnected() const { return m_isConnected; }

private:
    transport::HttpResponse send(const std::string& method, const std::string& target, const std::string& token,
                                 const std::string& body = {});

    TestSite& m_site;
    UserId m_user;
    std::string m_clientId;
    api::SiteStatusView m_status;
    transport::Trust m_trust;
    platform::Mailbox m_mailbox;
    transport::Network m_network;
    client::Environment m_environment;
    transport::HttpClient m_http;
    transport::SipEndpoint m_sip;
    std::optional<mikey::KmsCertificate> m_kms;
    std::optional<mikey::KeySet> m_keySet;
    std::optional<client::ServiceAuthorisation> m_authorisation;
    std::vector<transport::SipMessage> m_notifications;
    bool m_isConnected = false;
};

} // namespace muster::tests
