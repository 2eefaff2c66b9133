#include "site/services/procedures/iwf.h"

#include "documents/files/interworking.h"
#include "documents/sip/info_body.h"
#include "site/ledger/lookup.h"
#include "site/ledger/secret_names.h"
#include "site/rules/keys/key_records.h"
#include "site/rules/nodes/nodes.h"
#include "site/rules/nodes/tls_certificates.h"
#include "site/rules/upkeep/restore_hold.h"
#include "site/services/delivery/sealing_jobs.h"

namespace muster::site {
namespace {

void dropIwf(Change& change, Policy& policy)
{
    if (!policy.iwf.isEmpty()) {
        change.eraseSecret(secrets::spkOf(std::exchange(policy.iwf, {}), std::exchange(policy.iwfSpkId, 0)));
    }
}

client::BodyParts interSdBody(const documents::InfoBody& info, const transport::BodyPart& data,
                              const documents::ProtectionKeys& keys, crypto::Random& random)
{
    return client::withSignatures({{.contentType = std::string(documents::serviceNames(info.service).infoType),
                                    .content = documents::writeInfoBody(info, {keys, random})},
                                   data},
                                  keys);
}

} // namespace

api::FileReport setIwf(Change& change, const api::IwfSet& request)
{
    const Ledger& ledger = change.ledger();
    const auto identity = UserId::parse(request.identity);
    requireFreeId(ledger, identity.text());
    Policy policy = change.state().policy();
    if (!policy.iwf.isEmpty()) {
        change.warn(QString("%1 is cut off, and its credentials are void.").arg(policy.iwf));
    }
    dropIwf(change, policy);

    const auto spk = media::SignallingKey::fresh(mikey::Purpose::Spk, change.random());
    policy.iwf = identity.text();
    policy.iwfSpkId = spk.id.value();
    change.put(policy);
    putKeyAndRand(change, secrets::spkOf(policy.iwf, policy.iwfSpkId), spk.key, spk.rand);
    change.describe(policy.iwf, QString("%1 is the interworking function, with new credentials.").arg(policy.iwf));

    api::FileReport report;
    const crypto::SecretBytes file = documents::writeIwfCredentials(
        {identity.utf8(), ledger.identities().server, ledger.storage().settings().host.toStdString(),
         ledger.storage().settings().sipPort, authoritiesForRadios(ledger), spk.id, spk.key});
    report.files.emplace_back(change.domain() + ".iwf", file.reveal());
    return report;
}

void removeIwf(Change& change, const api::IwfRemove& /*request*/)
{
    Policy policy = change.state().policy();
    if (policy.iwf.isEmpty()) {
        fail(ErrorCode::NotFound, "The site has no interworking function.");
    }
    change.describe(policy.iwf, QString("%1 is cut off, and its credentials are void.").arg(policy.iwf));
    dropIwf(change, policy);
    change.put(policy);
}

IwfRelay::IwfRelay(Ledger& ledger, RadioSessions& sessions, transport::SipEndpoint& sip)
    : m_ledger(ledger), m_sessions(sessions), m_sip(sip), m_stamps(ledger.identities().server)
{
    ledger.observe(this, [this](const std::vector<Edit>& /*edits*/) {
        if (isConnected() && !owns(m_spkId)) {
            m_sip.close(m_connection);
            connectionClosed(m_connection);
        }
    });
}

bool IwfRelay::owns(std::uint32_t spkId) const
{
    const Policy& policy = m_ledger.state().policy();
    return !policy.iwf.isEmpty() && policy.iwfSpkId == spkId;
}

documents::ProtectionKeys IwfRelay::keysOf(const std::string& sender) const
{
    const Policy& policy = m_ledger.state().policy();
    const media::SignallingKey spk =
        keyAndRandOf(m_ledger, secrets::spkOf(policy.iwf, policy.iwfSpkId), policy.iwfSpkId);
    return {spk.key.reveal(), spk.id, sender};
}

transport::SipMessage IwfRelay::fromIwf(const SipRequest& request)
{
    if (request.coreRoute) {
        throw Error(ErrorCode::Forbidden, "The interworking function needs a TLS connection of its own.");
    }
    const std::string iwf = m_ledger.state().policy().iwf.toStdString();
    const documents::ProtectionKeys keys = keysOf(iwf);
    client::verifySignatures(request.parts, keys);
    requireReleased(m_ledger.state());
    if (request.message.method == "REGISTER") {
        m_stamps.accept(request.parts, iwf, "REGISTER", m_ledger.now());
        if (const auto older = std::exchange(m_connection, request.connection); older != request.connection) {
            m_sip.close(older);
        }
        m_spkId = keys.keyId();
        showConnection();
        return transport::responseTo(request.message, 200);
    }
    // No signature covers a binary part, so it is the registered connection that vouches for the payload.
    if (request.message.method != "MESSAGE" || request.connection != m_connection) {
        throw Error(ErrorCode::Forbidden, "The interworking function registers, and then sends only InterSD messages.");
    }
    return toRadios(request, keys);
}

transport::SipMessage IwfRelay::toRadios(const SipRequest& request, const documents::ProtectionKeys& keys)
{
    const SiteState& state = m_ledger.state();
    const transport::BodyPart* data = transport::findPart(request.parts, documents::media::interworkingData);
    if (data == nullptr || request.infoPart() == nullptr) {
        throw Error(ErrorCode::Malformed, "An InterSD message names its user and has a payload.");
    }
    const std::string target = documents::readInfoBody(request.infoPart()->content, &keys).requestUri;
    const User* user = state.userWithAnyId(UserId::parse(QString::fromStdString(target)));
    if (user == nullptr) {
        throw Error(ErrorCode::NotFound, "There is no such user.");
    }
    bool hasLeft = false;
    for (const RadioNumber radio : state.radiosOf(user->id)) {
        if (const RadioSession* session = m_sessions.of(radio)) {
            const auto& [service, binding] = *session->bindings.begin();
            const documents::InfoBody info{.service = service,
                                           .requestUri = user->idFor(service).utf8(),
                                           .callingUser = UserId::stored(state.policy().iwf)};
            transport::SipMessage message = messageTo(m_ledger, *session, service);
            transport::setBodyParts(message, interSdBody(info, *data, *binding.keys, m_ledger.random()));
            m_sessions.request(*session, std::move(message), {});
            hasLeft = true;
        }
    }
    return transport::responseTo(request.message, hasLeft ? 202 : 480);
}

transport::SipMessage IwfRelay::fromRadio(const RadioSession& session, const SipRequest& request,
                                          const transport::BodyPart& data)
{
    if (!request.keys || request.upload) {
        throw Error(ErrorCode::BadSignature, "An InterSD message must be signed under the CSK of its authorisation.");
    }
    const SiteState& state = m_ledger.state();
    if (!isConnected()) {
        throw Error(state.policy().iwf.isEmpty() ? ErrorCode::NotFound : ErrorCode::Unreachable,
                    "No interworking function is connected.");
    }
    const std::string& server = m_ledger.identities().server;
    const documents::InfoBody info{.clientId = state.radio(session.radio)->clientId.toStdString(),
                                   .requestUri = state.policy().iwf.toStdString(),
                                   .callingUser = state.radio(session.radio)->user};
    transport::SipMessage message = transport::sipRequest("MESSAGE", info.requestUri, server);
    transport::setBodyParts(message, interSdBody(info, data, keysOf(server), m_ledger.random()));
    m_sip.request(m_connection, std::move(message), {});
    return transport::responseTo(request.message, 202);
}

void IwfRelay::connectionClosed(transport::ConnectionId connection)
{
    if (connection == m_connection) {
        m_connection = {};
        showConnection();
    }
}

void IwfRelay::showConnection()
{
    if (const Node* own = m_ledger.state().node(ownNode(m_ledger).url);
        own != nullptr && own->hasIwf != isConnected()) {
        Change change(m_ledger);
        Node node = *own;
        node.hasIwf = isConnected();
        change.put(node);
        change.commitSoon();
    }
}

} // namespace muster::site
