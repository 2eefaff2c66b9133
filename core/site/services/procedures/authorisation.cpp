#include "site/services/procedures/authorisation.h"

#include "client/feature_tags.h"
#include "client/node_list.h"
#include "documents/sip/info_body.h"
#include "model/membership.h"
#include "site/rules/keys/csks.h"
#include "site/rules/nodes/nodes.h"
#include "site/rules/users/interkm_records.h"
#include "site/rules/users/outside_radios.h"
#include "site/services/delivery/outgoing_messages.h"
#include "site/services/sip/core_requests.h"
#include "transport/limits.h"
#include "transport/sip_fields.h"

namespace muster::site {
namespace {

// An authorisation lasts as long as its connection, if it has one of its own.
constexpr std::uint32_t unlimitedExpiry = 0xffffffff;

std::uint32_t lifetimeGrantedTo(const SipRequest& request)
{
    return request.passage ? lifetimeBehindCore(request) : lifetimeAskedBy(request).value_or(unlimitedExpiry);
}

Instant endOfBinding(const SipContext& site, const SipRequest& request)
{
    return request.passage ? site.ledger.now() + std::chrono::seconds(lifetimeGrantedTo(request)) : Instant::max();
}

transport::SipMessage granted(const SipRequest& request, const std::string& entityTag)
{
    const transport::SipMessage& message = request.message;
    const std::string seconds = std::to_string(lifetimeGrantedTo(request));
    transport::SipMessage response = transport::responseTo(message, 200);
    response.headers.add("Expires", seconds);
    if (message.method == "PUBLISH") {
        response.headers.add("SIP-ETag", entityTag);
    } else if (request.passage && !request.registration && !request.passage->contact.empty()) {
        response.headers.add("Contact", transport::nameAddr(request.passage->contact) + ";expires=" + seconds);
    } else if (message.headers.has("Contact")) {
        response.headers.add("Contact", message.headers.value("Contact"));
    }
    return response;
}

std::optional<std::string> declaredValue(const transport::SipMessage& request, const char* tag)
{
    for (const std::string& contact : request.headers.items("Contact")) {
        if (std::optional<std::string> value = transport::parameterOf(contact, tag)) {
            return value;
        }
    }
    return std::nullopt;
}

bool declares(const transport::SipMessage& request, const char* tag)
{
    return declaredValue(request, tag).value_or("FALSE") != "FALSE";
}

// A request without a body refreshes an authorisation, and one that expires at once ends it.
transport::SipMessage refreshOrLogOff(const SipContext& site, const SipRequest& request)
{
    Session* session = site.sessions.on(request.connection);
    const std::string entityTag = request.message.headers.value("SIP-If-Match");
    const auto isMeant = [&](const auto& bound) {
        return request.message.method == "REGISTER" || bound.second.entityTag == entityTag;
    };
    if (session == nullptr || std::ranges::none_of(session->bindings, isMeant)) {
        if (request.message.method == "PUBLISH" && !entityTag.empty()) {
            return transport::responseTo(request.message, 412);
        }
        throw Error(ErrorCode::Unauthenticated, "The request has no access token.");
    }
    if (lifetimeAskedBy(request) == 0U) {
        std::erase_if(session->bindings, isMeant);
    }
    for (auto& bound : session->bindings) {
        if (isMeant(bound)) {
            bound.second.expires = endOfBinding(site, request);
        }
    }
    return granted(request, entityTag);
}

// No notice would end a regroup that the site does not know the radio to be in, as after a restoration.
void addRegroupsOf(const SiteState& state, const Radio& radio, transport::SipMessage& response)
{
    std::string list;
    for (const Regroup* regroup : regroupsConcerning(state, radio)) {
        const bool hasKeyForIt = state.activeKey(regroup->id) != nullptr && isMember(state, *regroup, radio.user) &&
                                 state.isMember(regroup->preconfigured, radio.user);
        if (hasKeyForIt || !owedInRegroup(state, radio, *regroup).isEmpty()) {
            list += (list.empty() ? "" : ", ") + transport::nameAddr(regroup->id.utf8());
        }
    }
    if (list.size() <= transport::limits::head / 2) {
        response.headers.add(client::regroupsHeader, list.empty() ? "none" : list);
    }
}

const Radio& requireOwnToken(const SipContext& site, const SipRequest& request, const documents::InfoBody& info)
{
    const Bearer bearer = site.tokens.bearerOf(info.accessToken);
    if (bearer.token.require(info.service, documents::Function::Service).utf8() != request.upload->owner) {
        throw Error(ErrorCode::Unauthenticated, "The token is not that of the user who sent the CSK.");
    }
    const Session* session = site.sessions.on(request.connection);
    const Radio& radio = bearer.radio != nullptr
                             ? *bearer.radio
                             : admitOutsideRadio(site.ledger, bearer.user, QString::fromStdString(info.clientId));
    if (info.clientId != radio.clientId.toStdString() || (session != nullptr && session->radio != radio.number)) {
        throw Error(ErrorCode::Unauthenticated, "The token is not this radio's.");
    }
    return radio;
}

void requireWayBack(const SipRequest& request)
{
    if (!request.passage && request.message.headers.items("Via").size() > 1) {
        throw Error(ErrorCode::Forbidden, "The request came through a proxy that is not among the site's peers.");
    }
    if (request.passage && request.passage->mayFork() && !request.passage->isAsserted) {
        throw Error(ErrorCode::Forbidden, "The SIP core has neither asserted an identity nor recorded a route.");
    }
}

// Two radios that are both reached by one public identity could not be told apart, and the later has it now.
void takeOverIdentity(Sessions& sessions, const SipRequest& request)
{
    for (const Session* other : sessions.behindCore(request.passage->identity)) {
        if (other->passage->mayFork() && other->connection != request.connection) {
            sessions.end(other->connection);
        }
    }
}

void bindService(const SipContext& site, Session& session, Service service, const SipRequest& request,
                 const std::string& entityTag)
{
    const bool isOwnRegister = request.passage && request.message.method == "REGISTER" && !request.registration;
    // Behind the core, a radio that has restarted looks like one that has not.
    if (request.passage && session.bindings.contains(service)) {
        std::erase_if(session.notices, [](const auto& notice) { return !notice.second.busy; });
        session.downloads.told.clear();
        session.downloads.announced.clear();
    }
    session.bindings[service] = {.keys = request.keys,
                                 .entityTag = entityTag,
                                 .expires = endOfBinding(site, request),
                                 .isThirdParty = request.registration.has_value(),
                                 .registerCallId = isOwnRegister ? request.message.headers.value("Call-ID") : ""};
    takeUploadedCsk(site.ledger, session.radio, service);
}

} // namespace

transport::SipMessage authorise(const SipContext& site, const SipRequest& request)
{
    const transport::SipMessage& message = request.original();
    if (request.parts.empty() || lifetimeAskedBy(request) == 0U) {
        return refreshOrLogOff(site, request);
    }
    if (!request.upload) {
        throw Error(ErrorCode::Unauthenticated, "An authorisation must upload a CSK and be signed under it.");
    }
    requireWayBack(request);

    std::vector<Service> services;
    std::optional<Radio> radio;
    for (const transport::BodyPart& part : request.parts) {
        if (documents::serviceOfInfoType(transport::leadingToken(part.contentType))) {
            const documents::InfoBody info = documents::readInfoBody(part.content, request.keys.get());
            const Radio& named = requireOwnToken(site, request, info);
            if (radio && radio->number != named.number) {
                throw Error(ErrorCode::Unauthenticated, "The tokens are of different radios.");
            }
            radio = named;
            services.push_back(info.service);
        }
    }
    if (!radio) {
        throw Error(ErrorCode::Unauthenticated, "The request has no access token.");
    }

    const std::string address =
        request.passage ? request.passage->identity : transport::uriOf(message.headers.value("From"));
    // The 200 to a message for a public identity may be that of another device.
    const bool mayFork = request.passage && request.passage->mayFork();
    if (mayFork) {
        takeOverIdentity(site.sessions, request);
    }
    radio->knowsSeeds = declares(message, client::seedsTag);
    radio->confirms = !mayFork && declares(message, client::confirmsTag);
    radio->answersChecks = declares(message, client::radioCheckTag);
    Session& session = site.sessions.begin(request.connection, *radio, request.passage);
    session.address = address;
    const std::string entityTag = transport::randomToken(site.ledger.random());
    for (const Service service : services) {
        bindService(site, session, service, request, entityTag);
    }
    confirmRecord(site.ledger, *radio,
                  QString::fromStdString(declaredValue(message, client::interKmRecTag).value_or("")));
    transport::SipMessage response = granted(request, entityTag);
    addRegroupsOf(site.ledger.state(), *radio, response);
    response.headers.add("Feature-Caps", "*;" + std::string(client::seedsTag));
    if (!request.passage) {
        response.headers.add(client::nodesHeader, client::writeNodeList(addressesOf(site.ledger)));
    }
    return response;
}

} // namespace muster::site
