#pragma once

#include "client/kms_client.h"
#include "client/service_authorisation.h"
#include "documents/sip/regroup_body.h"
#include "tests/site/test_site.h"

namespace muster::tests {

/// An enrolled radio that writes requests and opens what it is given, but leaves the sending to somebody else.
class ScriptedRadio {
public:
    ScriptedRadio(TestSite& site, const QString& user);

    std::string identity() const { return m_enrolment.user.utf8(); }
    /// From now on it is a radio that was never enrolled, with that token.
    void becomeOutside(const std::string& token, const std::string& clientId);

    /// Each is signed, and has no `Via`.
    transport::SipMessage publish(const std::vector<std::string>& featureTags = {});
    transport::SipMessage subscribeToKeys(const GroupId& group);
    transport::SipMessage alert(const GroupId& group);
    transport::SipMessage regroup(const documents::RegroupBody& body);

    /// The ID of the first key in a NOTIFY, once its signatures hold and it has been opened.
    QString keyIn(const transport::SipMessage& notify);
    documents::RegroupBody noticeIn(const transport::SipMessage& message);

private:
    transport::SipMessage catchRequest();

    TestSite& m_site;
    documents::Enrolment m_enrolment;
    platform::Mailbox m_mailbox;
    transport::Network m_network;
    client::Environment m_environment;
    transport::SipEndpoint m_sip;
    std::optional<transport::SipMessage> m_caught;
    std::string m_token;
    std::optional<mikey::KmsCertificate> m_kms;
    std::optional<mikey::KeySet> m_keySet;
    std::optional<client::ServiceAuthorisation> m_authorisation;
};

/// Where the site takes SIP on TLS.
quint16 sipPortOf(TestSite& site);
/// Empty if it cannot be read.
QString textOfFile(const QString& path);

} // namespace muster::tests
