#include "site/server.h"

#include "api/https/http_codec.h"
#include "documents/files/authority.h"
#include "documents/sip/mbms.h"
#include "documents/tokens/openid.h"
#include "platform/process.h"
#include "site/services/delivery/outgoing_messages.h"
#include "site/services/https/xcap_documents.h"
#include "site/services/procedures/procedures.h"
#include "site/services/sip/sip_request.h"
#include "site/services/sip/subscribing.h"

namespace muster::site {
namespace {

// A fleet that comes on line asks for tokens, keys and documents, and need not wait for the other nodes to do so. The
// issuer takes the write lock by itself where it needs one.
bool mayChange(const SiteState& state, const transport::HttpRequest& request)
{
    const std::string path = request.path();
    return path.starts_with(documents::kmsRootPath)
               ? !state.interworkingRecords().empty()
               : request.method != "GET" && !path.starts_with(documents::issuerPath);
}

transport::HttpResponse httpRefusal(const Error& error)
{
    // Where the database is, and what it says, is no business of somebody who may not have signed in.
    const Error away(error.code(), "The site's database is away.",
                     "Radios keep the keys that they have. The site goes on by itself once it is back.");
    transport::HttpResponse response =
        api::toHttp(Outcome<api::Answer>(error.code() == ErrorCode::DatabaseAway ? away : error));
    if (response.status == 401) {
        response.headers.add("WWW-Authenticate", R"(Bearer error="invalid_token")");
    } else if (error.code() == ErrorCode::InsufficientScope) {
        response.headers.add("WWW-Authenticate", R"(Bearer error="insufficient_scope")");
    }
    return response;
}

} // namespace

Server::Server(Ledger& ledger, Kms& kms, Workers& workers, Outbound& outbound, Witness& witness,
               transport::HttpHandler operators, ProblemWatch& problems)
    : m_ledger(ledger),
      m_witness(witness),
      m_operators(std::move(operators)),
      m_monitoring(ledger, problems),
      m_identityProvider(ledger, outbound),
      m_outsideKms(ledger, kms, outbound),
      m_tokens(ledger, m_identityProvider),
      m_signInPage(ledger, workers),
      m_network(whyIsolated(ledger.storage().settings())),
      m_sip(m_network, m_mailbox.sender(), ledger.random(),
            {.onRequest = std::bind_front(&Server::receiveSip, this),
             .onClosed =
                 [this](transport::ConnectionId connection, const Error& /*why*/) {
                     m_connections.remove(connection);
                     m_uploads.connectionClosed(connection);
                     m_partnerSubscriptions.connectionClosed(connection);
                     m_iwf.connectionClosed(connection);
                     m_mcServers.connectionClosed(connection);
                     m_core.connectionClosed(connection);
                     m_sessions.connectionClosed(connection);
                 }},
            {.host = ledger.identities().host}),
      m_http(m_network, m_mailbox.sender(), std::bind_front(&Server::serveHttp, this)),
      m_sessions(ledger, m_sip),
      m_core(ledger, m_sessions, m_sip),
      m_kmsService(ledger, m_tokens, kms, workers),
      m_uploads(ledger, kms, workers),
      m_delivery(ledger, m_sessions, kms, workers),
      m_partnerSealing(ledger, kms),
      m_partnerLinks(ledger, m_partnerSealing, m_network, m_mailbox.sender()),
      m_partnerService(ledger, m_partnerSealing, m_partnerLinks),
      m_partnerSubscriptions(ledger, m_partnerSealing, m_sip),
      m_iwf(ledger, m_sessions, m_sip),
      m_mcServers(ledger, m_sip),
      m_listeners(ledger, m_sip, m_http)
{
    platform::raiseOpenFileLimit();
    // Servers and partners that have subscribed to keys are refused when they come back.
    ledger.observe(this, [this, wasHeld = false](const std::vector<Edit>& /*edits*/) mutable {
        const bool isHeld = m_ledger.state().policy().restoredFrom.has_value();
        if (std::exchange(wasHeld, isHeld) != isHeld && isHeld) {
            std::ranges::for_each(std::exchange(m_connections, {}),
                                  std::bind_front(&transport::SipEndpoint::close, &m_sip));
        }
    });
}

void Server::serveHttp(const transport::HttpRequest& request, const transport::HttpResponder& responder)
{
    const transport::HttpResponder respond = [responder,
                                              counts = m_monitoring.requests()](transport::HttpResponse response) {
        counts->count(RequestCounts::Https, response.status);
        responder(std::move(response));
    };
    const auto served = attempt([&] {
        const std::string path = request.path();
        if (!m_ledger.replication().isDatabaseAway()) {
            m_witness.consider(request.headers.value(api::evidenceHeader),
                               QString("a %1 at %2")
                                   .arg(path.starts_with(api::routePrefix) ? "console" : "radio",
                                        QString::fromStdString(request.peer)));
        }
        if (path.starts_with(api::routePrefix)) {
            m_operators(request, respond);
            return;
        }
        if (Monitoring::isFor(request)) {
            respond(m_monitoring.serve(request));
            return;
        }
        std::optional<WriteLock> writeLock;
        if (mayChange(m_ledger.state(), request)) {
            writeLock.emplace(m_ledger);
        }
        m_ledger.replication().catchUp();
        if (std::optional<transport::HttpResponse> toServer = m_mcServers.serve(request)) {
            respond(std::move(*toServer));
        } else if (path == documents::authorisationPath) {
            m_signInPage.serve(request, respond);
        } else if (path == documents::authorityPath && request.method == "GET") {
            respond({200, {{"Content-Type", "application/x-pem-file"}}, m_listeners.authorityPem()});
        } else if (TokenIssuer::isFor(request)) {
            respond(m_tokens.serve(request));
        } else if (path.starts_with(documents::kmsRootPath)) {
            m_kmsService.serve(request, respond);
        } else if (PartnerService::isFor(request)) {
            respond(m_partnerService.serve(request));
        } else if (path.starts_with(documents::xcapRootPath)) {
            respond(serveXcap(m_ledger, m_tokens, request));
        } else {
            throw Error(ErrorCode::NotFound, "The site has nothing at that path.");
        }
    });
    if (!served.ok()) {
        respond(httpRefusal(served.error()));
    }
}

void Server::receiveSip(transport::ConnectionId connection, const transport::SipMessage& message)
{
    m_connections.insert(connection);
    try {
        SipRequest request{connection, message, transport::bodyPartsOf(message)};
        m_core.examine(request);
        admit(std::move(request));
    } catch (const Error& error) {
        answer(connection, refusal(m_ledger.identities(), message, error));
    }
}

// A request that uploads a CSK is protected under it, so the upload is opened first.
void Server::admit(SipRequest request)
{
    const transport::ConnectionId connection = request.connection;
    const auto admitted = attempt([&] {
        if (m_core.makesWait(request)) {
            return;
        }
        if (std::optional<transport::SipMessage> toCore = m_core.takeRegistration(request)) {
            answer(connection, std::move(*toCore));
        } else if (const transport::BodyPart* upload = transport::findPart(request.parts, documents::media::mikey)) {
            m_uploads.open(connection, request.coreRoute ? request.coreRoute->sender() : "", *upload,
                           std::bind_front(&Server::serveUpload, this, request));
            m_core.beginWait(request);
        } else {
            serveSip(request);
        }
    });
    if (!admitted.ok()) {
        refuse(request, admitted.error());
    }
}

void Server::serveUpload(SipRequest request, const Outcome<UploadedCsk>& csk)
{
    std::vector<SipRequest> waiting = m_core.endWait(request);
    if (csk.ok()) {
        request.upload = csk.value();
        serveSip(request);
    } else {
        refuse(request, csk.error());
    }
    for (SipRequest& next : waiting) {
        admit(std::move(next));
    }
}

void Server::serveSip(SipRequest& request)
{
    const Outcome<transport::SipMessage> response = attempt([&] {
        const WriteLock writeLock(m_ledger);
        std::optional<transport::SipMessage> toServer = m_mcServers.serve(request);
        return toServer ? std::move(*toServer) : verifyAndRoute(request);
    });
    if (response.ok()) {
        noteSipOutcome({m_ledger, m_sessions, m_tokens}, request, response.value());
        answer(request.connection, response.value());
    } else {
        refuse(request, response.error());
    }

    if (RadioSession* session = m_sessions.find(request.session)) {
        if (response.ok() && response.value().isSuccess()) {
            session->connection = request.connection;
        }
        m_delivery.lookAt(*session);
        m_sessions.review(*session);
    }
}

transport::SipMessage Server::verifyAndRoute(SipRequest& request)
{
    std::optional<std::uint32_t> keyId;
    if (!request.upload) {
        keyId = client::signingKeyIdOf(request.parts);
    } else if (request.upload->edition != KeysEdition::of(m_ledger)) {
        throw Error(ErrorCode::CannotDecrypt, "The KMS has had new master secrets since the CSK was uploaded.",
                    "The handset must fetch its identity keys again. Restart it.");
    }
    const RadioSession* own = m_sessions.on(request.connection);
    if (keyId && own == nullptr && mikey::KeyId(*keyId).hasPurpose(mikey::Purpose::Spk)) {
        return m_iwf.owns(*keyId) ? m_iwf.fromIwf(request) : m_partnerSubscriptions.subscribe(request);
    }
    request.keys = request.upload ? request.upload->keys : nullptr;
    request.session = request.coreRoute ? m_core.sessionOf(request) : own != nullptr ? own->id : SessionId();
    if (keyId) {
        const RadioSession* session = m_sessions.find(request.session);
        if (session == nullptr) {
            return refusalOfStranger(m_ledger.identities(), request.message);
        }
        request.keys = session->keysWithId(*keyId, request.message.method);
        if (!request.keys) {
            throw Error(ErrorCode::BadSignature, "The request is signed under an unknown key.",
                        "The handset must authorise again, with a new CSK. Restart it.");
        }
    }
    if (request.keys) {
        client::verifySignatures(request.parts, *request.keys);
    }
    return route(request);
}

void Server::refuse(const SipRequest& request, const Error& error)
{
    noteSipRefusal({m_ledger, m_sessions, m_tokens}, request, error);
    answer(request.connection, refusal(m_ledger.identities(), request.message, error));
}

void Server::answer(transport::ConnectionId connection, transport::SipMessage response)
{
    m_monitoring.requests()->count(RequestCounts::Sip, response.status);
    m_sip.respond(connection, std::move(response));
}

transport::SipMessage Server::route(SipRequest& request)
{
    const SipContext context{m_ledger, m_sessions, m_tokens};
    const std::string& method = request.message.method;
    const std::string event = transport::leadingToken(request.message.headers.value("Event"));
    if (method == "REGISTER" || (method == "PUBLISH" && event == "poc-settings")) {
        return authorise(context, request);
    }
    if (method == "SUBSCRIBE" && event == "xcap-diff") {
        return subscribe(context, request);
    }
    if ((method == "PUBLISH" || method == "SUBSCRIBE") && event == "presence") {
        return method == "PUBLISH" ? publishAffiliations(context, request) : subscribeToAffiliations(context, request);
    }
    if (method == "MESSAGE") {
        RadioSession* session = m_sessions.find(request.session);
        return session != nullptr && session->isAuthorised()
                   ? routeMessage(context, *session, request)
                   : refusalOfStranger(m_ledger.identities(), request.message);
    }
    const int status = method == "OPTIONS" ? 200 : method == "PUBLISH" || method == "SUBSCRIBE" ? 489 : 405;
    transport::SipMessage response = transport::responseTo(request.message, status);
    response.headers.add("Allow", "REGISTER, PUBLISH, SUBSCRIBE, MESSAGE, OPTIONS");
    response.headers.add("Allow-Events", "poc-settings, presence, xcap-diff");
    m_core.answerProbe(request, response);
    return response;
}

transport::SipMessage Server::routeMessage(const SipContext& context, RadioSession& session, const SipRequest& request)
{
    if (std::optional<transport::SipMessage> toAlert = alertFromRadio(context, session, request)) {
        return std::move(*toAlert);
    }
    if (const transport::BodyPart* data = transport::findPart(request.parts, documents::media::interworkingData)) {
        return m_iwf.fromRadio(session, request, *data);
    }
    if (const transport::BodyPart* report = transport::findPart(request.parts, documents::media::location)) {
        if (const std::optional<int> area = documents::readAreaReport(report->content, request.keys.get())) {
            enterArea(m_ledger, session, *area);
        }
        return transport::responseTo(request.message, 200);
    }
    return regroupForRadio(context, session, request);
}

} // namespace muster::site
