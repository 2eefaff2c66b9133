#include "tests/site/bare_partner.h"

#include "api/requests/partner_requests.h"
#include "documents/common/service_names.h"
#include "platform/files.h"
#include "transport/certificates.h"

namespace muster::tests {
namespace {

constexpr const char* siteGms = "sip:gms@example.org";

} // namespace

BareConnection::BareConnection(TestSite& site)
    : m_sip(m_network, m_mailbox.sender(), site.random(),
            {.onRequest =
                 [this](transport::ConnectionId connection, const transport::SipMessage& request) {
                     m_received.push_back(request);
                     m_sip.respond(connection, transport::responseTo(request, 200));
                 },
             .onClosed = [](transport::ConnectionId, const Error&) {}})
{
    const api::SiteStatusView status = site.ask(api::SiteStatus{});
    const Bytes authority = platform::readFile(status.caFile, 1 << 16);
    m_connection = m_sip.connect("127.0.0.1", status.sipUri.section(u':', 2).section(u';', 0, 0).toUShort(),
                                 transport::Trust(asText(authority)));
}

int BareConnection::send(transport::SipMessage request, const client::BodyParts& parts)
{
    transport::setBodyParts(request, parts);
    return outcomeOf<transport::SipMessage>([&](auto done) { m_sip.request(m_connection, request, std::move(done)); })
        .value()
        .status;
}

transport::SipMessage BareConnection::received(std::size_t count) const
{
    waitUntil("the site sends a request", [&] { return m_received.size() > count; });
    return m_received[count];
}

BarePartner::BarePartner(TestSite& site)
    : m_site(site),
      m_secrets(mikey::KmsSecrets::generate(site.random())),
      m_kms(m_secrets.certificate("kms.example.net", 86'400)),
      m_server(m_network, m_mailbox.sender(), std::bind_front(&BarePartner::serve, this)),
      m_stamper(gms, siteGms, site.random())
{
    const transport::Credentials authority = transport::makeAuthority("Partner", SystemClock().now());
    m_caPem = authority.certificatePem;
    m_server.listen("127.0.0.1", 0, {transport::makeServerCredentials(authority, {"127.0.0.1"}, SystemClock().now())});

    // The site greets it at once, and that must wait until it has the SPK.
    m_isSilent = true;
    const api::PartnerReport accepted =
        site.ask(api::PartnerAccept{{{"offer", asBytes(documents::writePartnerFile({card()}))}}});
    const documents::PartnerFile reply = documents::readPartnerFile(accepted.files.front().reveal());
    m_siteCard = reply.card;
    m_http.emplace(m_network, m_mailbox.sender(), transport::Url::parse(reply.card.httpsUrl),
                   transport::Trust(reply.card.caPem));
    const mikey::OpenedMessage spk = open(reply.spkMessage);
    m_spk = {spk.key, spk.keyId, spk.rand};
    m_isSilent = false;
    for (const auto& [request, respond] : std::exchange(m_unanswered, {})) {
        serve(request, respond);
    }
}

documents::PartnerCard BarePartner::card() const
{
    return {"example.net", "https://127.0.0.1:" + std::to_string(m_server.port()), "sip:127.0.0.1", m_caPem, gms,
            m_kms};
}

mikey::KeySet BarePartner::keySetOf(const std::string& uri)
{
    return mikey::issueKeySet(m_secrets, m_kms, uri, m_kms.periodAt(m_site.clock().now()), m_site.random());
}

documents::Gktp BarePartner::sealGmk(const GroupId& group, const std::string& signer)
{
    const auto gmk = media::SignallingKey::fresh(mikey::Purpose::Gmk, m_site.random());
    return {"1", mikey::Sealer(m_kms, keySetOf(signer))
                     .seal({siteGms, gmk.key, gmk.id, gmk.rand, m_site.clock().now(), {.groupIds = {group.utf8()}}},
                           m_siteCard->kms, m_site.random())};
}

mikey::OpenedMessage BarePartner::open(ByteView message)
{
    return mikey::Opener({m_kms, m_siteCard->kms}, {keySetOf(gms)}).open(message, {.initiator = siteGms});
}

transport::HttpRequest BarePartner::requestFor(const documents::XcapPath& path, const documents::GmopRequest& body,
                                               const documents::ProtectionKeys& keys)
{
    transport::HttpRequest request{"POST",
                                   std::string(documents::xcapRootPath) + documents::writeXcapPath(path),
                                   {{client::assertedIdentityHeader, gms}}};
    transport::setBodyParts(request, m_stamper.stampAndSign({{.contentType = std::string(documents::media::gmop),
                                                              .content = documents::writeGmopRequest(body)}},
                                                            "POST " + request.target, m_site.clock().now(), keys));
    return request;
}

transport::HttpResponse BarePartner::send(const transport::HttpRequest& request)
{
    return outcomeOf<transport::HttpResponse>([&](auto done) { m_http->send(request, std::move(done)); }).value();
}

void BarePartner::serve(const transport::HttpRequest& request, const transport::HttpResponder& respond)
{
    if (m_isSilent) {
        m_unanswered.emplace_back(request, respond);
        return;
    }
    const client::BodyParts parts = transport::bodyPartsOf(request);
    const documents::ProtectionKeys theirs = keysOf(siteGms);
    client::verifySignatures(parts, theirs);
    transport::HttpResponse response;
    if (parts.front().hasType(documents::media::gmop)) {
        m_asked.push_back(documents::readGmopRequest(parts.front().content, &theirs));
        if (const bool hasKeys = !m_asked.back().gktps.empty(); hasKeys && m_refusesKeys) {
            response.status = 403;
        } else if (hasKeys) {
            m_joined = m_asked.back().mark.temporaryGroup;
        }
    } else if (request.method == "POST") {
        ++m_greetings;
        const auto greeting = std::get<documents::Greeting>(documents::readPartnerNote(parts.front().content, theirs));
        const documents::SharedGroups account{media::openSignalling(m_spk, greeting.probe),
                                              {{GroupId::stored("sip:east@example.net"), "East", 2, m_joined}}};
        const documents::ProtectionKeys ours = keysOf(gms);
        transport::setBodyParts(
            response,
            client::withSignatures({{.contentType = std::string(documents::media::partnerNote),
                                     .content = documents::writePartnerNote(account, {ours, m_site.random()})}},
                                   ours));
    }
    respond(response);
}

} // namespace muster::tests
