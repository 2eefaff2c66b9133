#include "client/feature_tags.h"
#include "client/node_list.h"
#include "model/membership.h"
#include "site/rules/keys/csks.h"
#include "site/rules/keys/holdings.h"
#include "site/rules/nodes/nodes.h"
#include "site/rules/users/interkm_records.h"
#include "site/rules/users/signed_in_radios.h"
#include "site/rules/users/start_ups.h"
#include "site/rules/users/user_sign_ins.h"
#include "site/services/delivery/outgoing_messages.h"
#include "site/services/procedures/procedures.h"
#include "site/services/sip/session_tokens.h"
#include "site/services/sip/sip_request.h"
#include "transport/limits.h"
#include "transport/sip_message.h"

namespace muster::site {
namespace {

// An authorisation lasts as long as its connection, if it has one of its own.
constexpr std::uint32_t unlimitedExpiry = 0xffffffff;

std::uint32_t lifetimeGrantedTo(const SipRequest& request)
{
    return request.coreRoute ? lifetimeBehindCore(request) : lifetimeAskedBy(request).value_or(unlimitedExpiry);
}

Instant endOfBinding(const SipContext& site, const SipRequest& request)
{
    return request.coreRoute ? site.ledger.now() + std::chrono::seconds(lifetimeGrantedTo(request)) : Instant::max();
}

transport::SipMessage granted(const SipRequest& request, const std::string& entityTag)
{
    const transport::SipMessage& message = request.message;
    const std::string seconds = std::to_string(lifetimeGrantedTo(request));
    transport::SipMessage response = transport::responseTo(message, 200);
    response.headers.add("Expires", seconds);
    if (message.method == "PUBLISH") {
        response.headers.add("SIP-ETag", entityTag);
    } else if (request.coreRoute && !request.registration && !request.coreRoute->contact.empty()) {
        response.headers.add("Contact", transport::nameAddr(request.coreRoute->contact) + ";expires=" + seconds);
    } else if (const std::string contact = message.headers.value("Contact"); !contact.empty() && seconds != "0") {
        response.headers.add("Contact",
                             contact + (transport::parameterOf(contact, "expires") ? "" : ";expires=" + seconds));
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

// A REGISTER is about every service of the session, and a PUBLISH about those of its entity tag.
bool isMeantBy(const transport::SipMessage& request, const Binding& binding)
{
    return request.method == "REGISTER" ||
           (!binding.entityTag.empty() && binding.entityTag == request.headers.value("SIP-If-Match"));
}

bool namesBindingOf(const transport::SipMessage& request, const RadioSession* session)
{
    return session != nullptr &&
           std::ranges::any_of(session->bindings, [&](const auto& bound) { return isMeantBy(request, bound.second); });
}

// The core, and not a PUBLISH, says how long a third-party registration lasts.
void extendBinding(const SipContext& site, Binding& binding, const SipRequest& request, const std::string& entityTag)
{
    if (request.message.method == "PUBLISH") {
        binding.entityTag = entityTag;
    }
    if (!binding.isThirdParty || request.registration) {
        binding.expires = endOfBinding(site, request);
    }
}

// The caller ends a session that is left with no binding, once the answer has gone.
transport::SipMessage refreshOrLogOff(const SipContext& site, RadioSession& session, const SipRequest& request)
{
    const transport::SipMessage& message = request.message;
    const std::string entityTag = transport::randomToken(site.ledger.random());
    if (lifetimeAskedBy(request) == 0U) {
        std::erase_if(session.bindings, [&](const auto& bound) { return isMeantBy(message, bound.second); });
    }
    for (auto& [service, binding] : session.bindings) {
        if (isMeantBy(message, binding)) {
            extendBinding(site, binding, request, entityTag);
        }
    }
    // A handset that only leaves the network is still its user's.
    if (session.bindings.empty() && message.method == "PUBLISH") {
        signOff(site.ledger, session.radio);
    }
    return granted(request, entityTag);
}

// TS 24.379 clause 7.2.3. The site has no use for the settings themselves.
transport::SipMessage takeSettings(const SipContext& site, RadioSession* session, const SipRequest& request)
{
    const documents::InfoBody info = request.info();
    if (session == nullptr || !session->bindings.contains(info.service) ||
        !isAboutOwnUser(site.ledger.state(), *session, info)) {
        return refusal(site.ledger.identities(), request.message, documents::Warning::UserUnknown, info.service);
    }
    const std::string entityTag = transport::randomToken(site.ledger.random());
    extendBinding(site, session->bindings.at(info.service), request, entityTag);
    return granted(request, entityTag);
}

// Lists the radio's regroups, so that it leaves any other. After a restore, the site may not know of all that the radio
// is in, and so would never send a notice to end them.
void addRegroupsOf(const SiteState& state, const Radio& radio, transport::SipMessage& response)
{
    std::string list;
    for (const Regroup* regroup : regroupsConcerning(state, radio)) {
        const bool hasKeyForIt = state.activeKey(regroup->id) != nullptr && isMember(state, *regroup, radio.user) &&
                                 state.isMember(regroup->preconfigured(), radio.user) && !lacksSeeds(radio, *regroup);
        if (hasKeyForIt || !owedInRegroup(state, radio, *regroup).isEmpty()) {
            list += (list.empty() ? "" : ", ") + transport::nameAddr(regroup->id.utf8());
        }
    }
    if (list.size() <= transport::limits::head / 2) {
        response.headers.add(client::regroupsHeader, list.empty() ? "none" : list);
    }
}

/// The token of each service that the request authorises. They are all of one user and one device.
std::map<Service, ShownToken> tokensShownIn(const SipContext& site, const SipRequest& request)
{
    std::map<Service, ShownToken> tokens;
    for (const transport::BodyPart& part : request.parts) {
        if (!documents::serviceOfInfoType(transport::leadingToken(part.contentType))) {
            continue;
        }
        const documents::InfoBody info = documents::readInfoBody(part.content, request.keys.get());
        const ShownToken token(site, info);
        token.bearer.token.require(info.service, documents::Function::Service);
        if (request.hasUploadOfOtherThan(token.bearer.user)) {
            throw Error(ErrorCode::Unauthenticated, "The token is not that of the user who sent the CSK.",
                        "The handset still has an earlier user's identity keys. Restart it.");
        }
        if (const auto first = tokens.begin();
            first != tokens.end() &&
            (first->second.bearer.user.id != token.bearer.user.id || first->second.clientId != token.clientId)) {
            throw Error(ErrorCode::Unauthenticated, "The tokens are of different radios.");
        }
        tokens.emplace(info.service, token);
    }
    return tokens;
}

Radio radioOfTokens(const SipContext& site, const std::map<Service, ShownToken>& tokens)
{
    const ShownToken& first = tokens.begin()->second;
    Radio radio = first.bearer.radio != nullptr
                      ? *first.bearer.radio
                      : admitOutsideRadio(site.ledger, first.bearer.user, first.clientId, first.bearer.credential);
    Change change(site.ledger);
    for (const auto& [service, token] : tokens) {
        bindSignIn(change, token.summary.signIn, token.clientId);
    }
    if (change.changesAnything()) {
        change.commitUnaudited();
    }
    return radio;
}

void requireWayBack(const SipRequest& request)
{
    if (!request.coreRoute && request.message.headers.items("Via").size() > 1) {
        throw Error(ErrorCode::Forbidden, "The request came through a proxy that is not among the site's peers.",
                    "Add the address of the SIP core to its settings.");
    }
    if (request.coreRoute && request.coreRoute->mayFork() && !request.coreRoute->isAsserted) {
        throw Error(ErrorCode::Forbidden, "The SIP core has neither asserted an identity nor recorded a route.",
                    "Have the core do one of the two.");
    }
}

// Two radios that are both reached by one public identity could not be told apart, and the later has it now.
void takeOverIdentity(RadioSessions& sessions, const SipRequest& request)
{
    for (const RadioSession* other : sessions.behindCore(request.coreRoute->identity)) {
        if (other->isAuthorised() && other->coreRoute->mayFork() && other->id != request.session) {
            sessions.end(other->id, RadioSessions::Ending::EndSubscriptions);
        }
    }
}

void bindService(const SipContext& site, RadioSession& session, Service service, const SipRequest& request,
                 const std::string& entityTag)
{
    const bool isOwnRegister = request.coreRoute && request.message.method == "REGISTER" && !request.registration;
    // Behind the core, a restart of the radio closes no connection, so each new CSK makes the site tell it everything
    // again.
    if (request.coreRoute && session.bindings.contains(service)) {
        std::erase_if(session.notices, [](const auto& notice) { return !notice.second.busy; });
        session.downloads.told.clear();
        session.downloads.announced.clear();
    }
    Binding& binding = session.bindings[service];
    // Subscriptions follow, since the radio may have forgotten the CSK that this one replaces.
    session.replaceKeys(binding, request.keys);
    binding.isThirdParty = request.registration.has_value();
    binding.registerCallId = isOwnRegister ? request.message.headers.value("Call-ID") : "";
    extendBinding(site, binding, request, entityTag);
    takeUploadedCsk(site.ledger, session.radio, service);
}

void takeDeclarations(const SipContext& site, RadioSession& session, Radio radio, const SipRequest& request)
{
    const transport::SipMessage& message = request.original();
    // The 200 to a message for a public identity may be that of another device.
    const bool mayFork = request.coreRoute && request.coreRoute->mayFork();
    if (mayFork) {
        takeOverIdentity(site.sessions, request);
    }
    radio.knowsSeeds = declares(message, client::seedsTag);
    radio.confirms = !mayFork && declares(message, client::confirmsTag);
    radio.answersChecks = declares(message, client::radioCheckTag);
    session.coreRoute = request.coreRoute;
    session.address = request.coreRoute ? request.coreRoute->identity : transport::uriOf(message.headers.value("From"));
    site.sessions.authorise(session, radio);
    if (declares(message, client::noKeysTag)) {
        Change change(site.ledger);
        markWiped(change, radio);
        change.commitSoon();
    }
    confirmRecord(site.ledger, radio,
                  QString::fromStdString(declaredValue(message, client::interKmRecTag).value_or("")));
}

// With a new CSK it is a first authorisation. Under the CSK in use it renews the token, or adds a service.
transport::SipMessage authoriseByToken(const SipContext& site, SipRequest& request)
{
    if (!request.keys) {
        throw Error(ErrorCode::Unauthenticated, "An authorisation must upload a CSK and be signed under it.",
                    "Turn on the handset's integrity and confidentiality protection.");
    }
    if (request.upload && request.upload->responder != site.ledger.identities().server) {
        throw Error(ErrorCode::CannotDecrypt, "The CSK of an authorisation must be addressed to the MC service server.",
                    "Give the handset the server URI of the initial configuration.");
    }
    if (request.upload) {
        requireWayBack(request);
    }
    const std::map<Service, ShownToken> tokens = tokensShownIn(site, request);
    const Radio radio = radioOfTokens(site, tokens);
    RadioSession& session = sessionFor(site, request, tokens.begin()->second);
    if (request.upload) {
        takeDeclarations(site, session, radio, request);
    }
    const std::string entityTag = transport::randomToken(site.ledger.random());
    for (const auto& [service, token] : tokens) {
        keepToken(session, token);
        if (request.upload || !session.bindings.contains(service)) {
            bindService(site, session, service, request, entityTag);
        } else {
            extendBinding(site, session.bindings.at(service), request, entityTag);
        }
    }
    nameStartUp(site.ledger, radio.user, radio.clientId);

    transport::SipMessage response = granted(request, entityTag);
    addRegroupsOf(site.ledger.state(), *site.ledger.state().radio(radio.number), response);
    response.headers.add("Feature-Caps", "*;" + std::string(client::seedsTag));
    if (!request.coreRoute) {
        response.headers.add(client::nodesHeader, client::writeNodeList(addressesOf(site.ledger)));
    }
    return response;
}

} // namespace

transport::SipMessage authorise(const SipContext& site, SipRequest& request)
{
    const transport::SipMessage& message = request.message;
    RadioSession* session = site.sessions.find(request.session);
    const bool isPublish = message.method == "PUBLISH";
    const bool namesBinding = namesBindingOf(message, session);
    if (isPublish && message.headers.has("SIP-If-Match") && !namesBinding) {
        return transport::responseTo(message, 412);
    }
    const bool endsAtOnce = lifetimeAskedBy(request) == 0U;
    if (!endsAtOnce && !request.info().accessToken.empty()) {
        return authoriseByToken(site, request);
    }
    if (namesBinding && (endsAtOnce || !isPublish || request.parts.empty())) {
        return refreshOrLogOff(site, *session, request);
    }
    if (isPublish && !endsAtOnce && request.infoPart() != nullptr && !request.upload) {
        return takeSettings(site, session, request);
    }
    // With no SIP core the site is the registrar. A registration alone gives a handset nothing.
    const bool isOwn = transport::uriOf(message.headers.value("From")) == transport::uriOf(message.headers.value("To"));
    if (!isPublish && !request.coreRoute && isOwn && message.headers.items("Via").size() == 1) {
        return granted(request, {});
    }
    throw Error(ErrorCode::Unauthenticated, "The request has no access token.");
}

} // namespace muster::site
