#include "site/services/sip/sip_core.h"

#include "base/attempt.h"
#include "site/services/sip/sip_core_settings.h"
#include "site/services/sip/sip_request.h"
#include "transport/sip_message.h"

namespace muster::site {
namespace {

constexpr std::chrono::seconds betweenLooksAtBindings{1};
/// Shorter than the time after which cores close an idle connection.
constexpr std::chrono::seconds betweenKeepAlives{30};
constexpr std::size_t mostRequestsWaiting = 256;

bool hasBindingNamedBy(const transport::SipMessage& request, const RadioSession& session)
{
    const std::string tag = request.headers.value("SIP-If-Match");
    return std::ranges::any_of(session.bindings, [&](const auto& bound) {
        return request.method == "REGISTER"
                   ? bound.second.registerCallId == request.headers.value("Call-ID")
                   : !tag.empty() && (bound.second.entityTag == tag || bound.second.affiliationTag == tag);
    });
}

// Radios choose their own CSK-IDs, so two may have the same.
bool isSignedBy(const SipRequest& request, std::uint32_t keyId, const RadioSession& session)
{
    const SharedKeys keys = session.keysWithId(keyId, request.message.method);
    return keys && attempt([&] { client::verifySignatures(request.parts, *keys); }).ok();
}

} // namespace

SipCore::SipCore(Ledger& ledger, RadioSessions& sessions, transport::SipEndpoint& sip)
    : m_ledger(ledger), m_sessions(sessions), m_sip(sip)
{
    m_expiryTimer.callOnTimeout(this, &SipCore::endExpired);
    m_keepAliveTimer.callOnTimeout(this, &SipCore::keepCarriersAlive);
    ledger.observe(this, [this](const std::vector<Edit>& /*edits*/) { followSettings(); });
    followSettings();
}

void SipCore::examine(SipRequest& request) const
{
    if (const transport::SipOrigin origin = m_sip.originOf(request.connection); m_peers.contains(origin.address)) {
        readCoreRoute(request, origin.transport);
    } else if (origin.transport != transport::SipTransport::Tls) {
        throw Error(ErrorCode::Forbidden, "Only the SIP core may do without TLS.");
    }
}

std::optional<transport::SipMessage> SipCore::takeRegistration(const SipRequest& request)
{
    if (!request.registration) {
        return std::nullopt;
    }
    const std::uint32_t seconds = lifetimeBehindCore(request);
    for (RadioSession* session : m_sessions.behindCore(request.coreRoute->identity)) {
        if (!session->coreRoute->isAsserted) {
            continue;
        }
        const bool isSameDevice = session->coreRoute->mayBeSameDevice(*request.coreRoute);
        // What is sent to the public identity would now reach another device.
        if (seconds == 0 ? isSameDevice : !isSameDevice && session->coreRoute->mayFork()) {
            m_sessions.end(session->id, RadioSessions::Ending::EndSubscriptions);
            continue;
        }
        for (auto& [service, binding] : session->bindings) {
            if (isSameDevice && binding.isThirdParty) {
                binding.expires = m_ledger.now() + std::chrono::seconds(seconds);
            }
        }
    }
    if (seconds != 0 && request.infoPart() != nullptr) {
        return std::nullopt;
    }
    transport::SipMessage response = transport::responseTo(request.message, 200);
    response.headers.add("Expires", std::to_string(seconds));
    return response;
}

SessionId SipCore::sessionOf(const SipRequest& request)
{
    // The request may have been with the workers while the settings changed.
    if (!m_peers.contains(m_sip.originOf(request.connection).address)) {
        throw Error(ErrorCode::Forbidden, "The proxy is no longer one of the site's SIP core.");
    }
    m_carriers.insert(request.connection);
    for (const RadioSession* session : m_sessions.behindCore(request.coreRoute->identity)) {
        if (isFor(request, *session)) {
            return session->id;
        }
    }
    return {};
}

bool SipCore::isFor(const SipRequest& request, const RadioSession& session) const
{
    const transport::SipMessage& message = request.message;
    const std::string dialogId = transport::SipDialog::idOf(message);
    if (message.method == "SUBSCRIBE" && !dialogId.empty()) {
        return session.subscriptions.contains(dialogId);
    }
    if (session.coreRoute->isAsserted && !request.coreRoute->isAsserted) {
        return false;
    }
    if (const auto keyId = client::signingKeyIdOf(request.parts); keyId && !request.upload) {
        return isSignedBy(request, *keyId, session);
    }
    if (message.method == "REGISTER" ? request.parts.empty() || lifetimeAskedBy(request) == 0U
                                     : message.headers.has("SIP-If-Match")) {
        return hasBindingNamedBy(message, session);
    }
    if (request.upload) {
        return message.method != "SUBSCRIBE" && request.coreRoute->way() == session.coreRoute->way() &&
               namesRadioOf(request, session);
    }
    // Settings and affiliations may come in clear and with no token. Then only the core can say whose they are.
    return message.method != "MESSAGE" && session.coreRoute->isAsserted && request.info().accessToken.empty() &&
           namesRadioOf(request, session);
}

bool SipCore::namesRadioOf(const SipRequest& request, const RadioSession& session) const
{
    if (!session.isAuthorised()) {
        return false;
    }
    const std::string clientId = request.info().clientId;
    return clientId.empty() ? session.coreRoute->mayBeSameDevice(*request.coreRoute)
                            : clientId == m_ledger.state().radio(session.radio)->clientId.toStdString();
}

void SipCore::beginWait(const SipRequest& registration)
{
    if (registration.registration) {
        m_waiting.try_emplace({registration.connection, registration.coreRoute->identity});
    }
}

bool SipCore::makesWait(const SipRequest& request)
{
    const auto line =
        request.coreRoute ? m_waiting.find({request.connection, request.coreRoute->identity}) : m_waiting.end();
    if (line == m_waiting.end()) {
        return false;
    }
    if (line->second.size() >= mostRequestsWaiting) {
        throw Error(ErrorCode::TimedOut, "Too many requests wait for that registration.");
    }
    line->second.push_back(request);
    return true;
}

std::vector<SipRequest> SipCore::endWait(const SipRequest& registration)
{
    if (!registration.registration) {
        return {};
    }
    auto line = m_waiting.extract({registration.connection, registration.coreRoute->identity});
    return line ? std::move(line.mapped()) : std::vector<SipRequest>();
}

void SipCore::answerProbe(const SipRequest& request, transport::SipMessage& response) const
{
    if (!request.message.headers.has(probe::header)) {
        return;
    }
    const transport::SipOrigin origin = m_sip.originOf(request.connection);
    const bool isDirect = request.message.headers.items("Via").front().find(probe::host) != std::string::npos;
    response.headers.add(probe::header,
                         m_ledger.identities().host + ";from=" + transport::quotedString(origin.address) +
                             ";over=" + transport::nameOfTransport(origin.transport) + (isDirect ? ";direct" : ""));
}

void SipCore::connectionClosed(transport::ConnectionId connection)
{
    std::erase_if(m_waiting, [connection](const auto& line) { return line.first.first == connection; });
    if (m_carriers.erase(connection) > 0) {
        endWhere([connection](const RadioSession& session) { return session.connection == connection; });
    }
}

void SipCore::followSettings()
{
    const QString edition = editionOfSettings(m_ledger.state(), api::SipCoreSettings::settingName);
    if (std::exchange(m_edition, edition) == edition) {
        return;
    }
    m_peers = peersOf(storedSettings<api::SipCoreSettings>(m_ledger.state()).value_or(api::SipCoreSettings()));
    if (m_peers.empty()) {
        m_expiryTimer.stop();
        m_keepAliveTimer.stop();
    } else {
        m_expiryTimer.start(betweenLooksAtBindings);
        m_keepAliveTimer.start(betweenKeepAlives);
    }
    endWhere(
        [this](const RadioSession& session) { return !m_peers.contains(m_sip.originOf(session.connection).address); });
}

void SipCore::endWhere(const std::function<bool(RadioSession&)>& isOver)
{
    std::vector<SessionId> over;
    for (auto& [id, session] : m_sessions.all()) {
        if (session.coreRoute && isOver(session)) {
            over.push_back(id);
        }
    }
    for (const SessionId id : over) {
        m_sessions.end(id, RadioSessions::Ending::EndSubscriptions);
    }
}

// The whole session ends with any of its bindings, since messages may be on their way under each.
void SipCore::endExpired()
{
    endWhere([now = m_ledger.now()](const RadioSession& session) {
        return std::ranges::any_of(session.bindings, [now](const auto& bound) { return bound.second.expires <= now; });
    });
}

// Any answer shows that the core's connection lives. With `Max-Forwards: 0`, the first proxy gives one.
void SipCore::keepCarriersAlive()
{
    std::set<transport::ConnectionId> carriers;
    for (const auto& [id, session] : m_sessions.all()) {
        if (session.coreRoute) {
            carriers.insert(session.connection);
        }
    }
    const Identities& identities = m_ledger.identities();
    for (const transport::ConnectionId carrier : carriers) {
        transport::SipMessage request = transport::sipRequest("OPTIONS", "sip:" + identities.host, identities.server);
        request.headers.add("Max-Forwards", "0");
        m_sip.request(carrier, std::move(request), [this, carrier](const Outcome<transport::SipMessage>& response) {
            if (!response.ok()) {
                m_sip.close(carrier);
            }
        });
    }
}

} // namespace muster::site
