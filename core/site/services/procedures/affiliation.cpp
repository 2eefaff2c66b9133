#include "model/membership.h"
#include "site/services/procedures/procedures.h"
#include "site/services/sip/session_tokens.h"
#include "site/services/sip/sip_request.h"
#include "site/services/sip/subscribing.h"
#include "transport/sip_message.h"

namespace muster::site {
namespace {

constexpr std::uint32_t lifetimeOfAffiliation = 0xffffffff;
constexpr std::size_t longestPublicationId = 256;

// A request with no body names its service by an earlier entity tag, or in a header.
Service serviceOfAffiliation(const SipRequest& request, const RadioSession* session)
{
    const transport::Headers& headers = request.message.headers;
    if (request.infoPart() != nullptr || session == nullptr) {
        return request.info().service;
    }
    for (const auto& [service, binding] : session->bindings) {
        if (!binding.affiliationTag.empty() && binding.affiliationTag == headers.value("SIP-If-Match")) {
            return service;
        }
    }
    return documents::serviceOfIcsi(
               headers.value(headers.has("P-Asserted-Service") ? "P-Asserted-Service" : "P-Preferred-Service"))
        .value_or(Service::Mcptt);
}

[[noreturn]] void refuseOthersAffiliations()
{
    throw Error(ErrorCode::Forbidden, "A client may change and follow only its own user's affiliations.");
}

// A group that the user is not in is dropped, and the request still succeeds.
void takeWish(const SiteState& state, const RadioSession& session, Binding& binding, Service service,
              const SipRequest& request, const transport::BodyPart& part)
{
    const documents::AffiliationBody body = documents::readAffiliationBody(part.content, service, request.keys.get());
    if (body.user != state.user(session.user)->idFor(service) || !isAboutOwnUser(state, session, request.info())) {
        refuseOthersAffiliations();
    }
    const auto own = body.clients.size() == 1
                         ? body.clients.begin()
                         : std::ranges::find(body.clients, state.radio(session.radio)->clientId.toStdString(),
                                             &documents::AffiliationBody::Client::id);
    QSet<GroupId>& wished = binding.wishedGroups.emplace();
    for (const GroupId& id : own != body.clients.end() ? own->groups : std::vector<GroupId>()) {
        if (const Group* group = state.group(id); isMemberOfEither(state, id, session.user)) {
            wished.insert(group != nullptr ? group->id : id);
        }
    }
    binding.affiliationId = body.publicationId.size() <= longestPublicationId ? body.publicationId : "";
}

} // namespace

transport::SipMessage publishAffiliations(const SipContext& site, const SipRequest& request)
{
    const transport::SipMessage& message = request.message;
    RadioSession* session = site.sessions.find(request.session);
    const Service service = serviceOfAffiliation(request, session);
    Binding* binding =
        session != nullptr && session->bindings.contains(service) ? &session->bindings.at(service) : nullptr;
    const bool isUpdate = message.headers.has("SIP-If-Match");
    if (isUpdate && (binding == nullptr || binding->affiliationTag != message.headers.value("SIP-If-Match"))) {
        return transport::responseTo(message, 412);
    }
    if (binding == nullptr) {
        return refusal(site.ledger.identities(), message, documents::Warning::UserUnknown, service);
    }
    const std::optional<std::uint32_t> seconds = transport::expiresOf(message);
    if (seconds != 0U && seconds != lifetimeOfAffiliation) {
        transport::SipMessage response = transport::responseTo(message, 423);
        response.headers.add("Min-Expires", std::to_string(lifetimeOfAffiliation));
        return response;
    }

    if (const transport::BodyPart* part = transport::findPart(request.parts, documents::media::affiliation)) {
        takeWish(site.ledger.state(), *session, *binding, service, request, *part);
    } else if (!isAboutOwnUser(site.ledger.state(), *session, request.info())) {
        refuseOthersAffiliations();
    } else if (seconds != 0U && !isUpdate) {
        throw Error(ErrorCode::Malformed, "The affiliation has no list of groups.");
    }
    if (seconds == 0U) {
        binding->wishedGroups.emplace();
    }
    binding->affiliationTag = transport::randomToken(site.ledger.random());
    transport::SipMessage response = transport::responseTo(message, 200);
    response.headers.add("Expires", std::to_string(*seconds));
    response.headers.add("SIP-ETag", binding->affiliationTag);
    return response;
}

transport::SipMessage subscribeToAffiliations(const SipContext& site, const SipRequest& request)
{
    /// One for each service, and room for a client that starts again without ending them.
    constexpr std::ptrdiff_t mostSubscriptions = 12;
    const transport::SipMessage& message = request.message;
    RadioSession* session = site.sessions.find(request.session);
    const std::string dialogId = transport::SipDialog::idOf(message);
    if (!dialogId.empty() && (session == nullptr || !session->subscriptions.contains(dialogId))) {
        return transport::responseTo(message, 481);
    }
    Subscription subscription =
        subscriptionFor(message, dialogId.empty() ? nullptr : &session->subscriptions.at(dialogId),
                        site.ledger.identities().server, site.ledger.random());
    if (dialogId.empty()) {
        const Service service = serviceOfAffiliation(request, session);
        if (session == nullptr || !session->bindings.contains(service)) {
            return refusal(site.ledger.identities(), message, documents::Warning::UserUnknown, service);
        }
        if (!isAboutOwnUser(site.ledger.state(), *session, request.info())) {
            refuseOthersAffiliations();
        }
        const auto isToAffiliations = [](const auto& held) { return held.second.affiliations.has_value(); };
        if (std::ranges::count_if(session->subscriptions, isToAffiliations) >= mostSubscriptions) {
            session->subscriptions.erase(std::ranges::find_if(session->subscriptions, isToAffiliations));
        }
        subscription.keys = request.keys;
        subscription.affiliations = {.service = service};
    }
    transport::SipMessage response = grantSubscription(subscription, message, site.ledger.now());
    const std::string id = subscription.dialog.id();
    session->subscriptions.insert_or_assign(id, std::move(subscription));
    return response;
}

} // namespace muster::site
