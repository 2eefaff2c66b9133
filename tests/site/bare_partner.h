#pragma once

#include "client/protected_body.h"
#include "documents/files/partner_file.h"
#include "documents/xcap/gmop.h"
#include "documents/xcap/xcap_path.h"
#include "media/signalling.h"
#include "mikey/opener.h"
#include "mikey/sealer.h"
#include "tests/site/test_site.h"
#include "transport/http_client.h"
#include "transport/http_server.h"
#include "transport/sip_endpoint.h"

namespace muster::tests {

/// A SIP connection to the site, which answers every request with 200 and keeps it.
class BareConnection {
public:
    explicit BareConnection(TestSite& site);

    /// The status of the answer.
    int send(transport::SipMessage request, const client::BodyParts& parts);
    /// Waits until there are more than `count`, and gives the one after those.
    transport::SipMessage received(std::size_t count) const;

private:
    platform::Mailbox m_mailbox;
    transport::Network m_network;
    transport::SipEndpoint m_sip;
    transport::ConnectionId m_connection{};
    std::vector<transport::SipMessage> m_received;
};

/// The GMS of example.net with a KMS of its own, which has become the site's partner and sends whatever it is given.
/// It shares `sip:east@example.net`, and agrees to everything.
class BarePartner {
public:
    static constexpr const char* gms = "sip:gms@example.net";

    explicit BarePartner(TestSite& site);

    documents::PartnerCard card() const;
    const media::SignallingKey& spk() const { return m_spk; }
    documents::ProtectionKeys keysOf(const std::string& sender) const { return {m_spk.key.reveal(), m_spk.id, sender}; }
    /// From now on it takes requests and answers none.
    void fallSilent() { m_isSilent = true; }
    /// It still passes every check.
    void setRefusesKeys(bool refuses) { m_refusesKeys = refuses; }
    int greetings() const { return m_greetings; }
    const std::vector<documents::GmopRequest>& asked() const { return m_asked; }

    /// A GMK for the site's GMS, signed by any user of this KMS.
    documents::Gktp sealGmk(const GroupId& group, const std::string& signer = gms);
    mikey::OpenedMessage open(ByteView message);

    transport::HttpRequest requestFor(const documents::XcapPath& path, const documents::GmopRequest& body,
                                      const documents::ProtectionKeys& keys);
    transport::HttpResponse send(const transport::HttpRequest& request);

private:
    mikey::KeySet keySetOf(const std::string& uri);
    void serve(const transport::HttpRequest& request, const transport::HttpResponder& respond);

    TestSite& m_site;
    mikey::KmsSecrets m_secrets;
    mikey::KmsCertificate m_kms;
    std::string m_caPem;
    platform::Mailbox m_mailbox;
    transport::Network m_network;
    transport::HttpServer m_server;
    std::optional<documents::PartnerCard> m_siteCard;
    std::optional<transport::HttpClient> m_http;
    client::Stamper m_stamper;
    media::SignallingKey m_spk;
    bool m_isSilent = false;
    bool m_refusesKeys = false;
    int m_greetings = 0;
    std::vector<std::pair<transport::HttpRequest, transport::HttpResponder>> m_unanswered;
    std::vector<documents::GmopRequest> m_asked;
    GroupId m_joined;
};

} // namespace muster::tests
