#include "site/services/sip/subscribing.h"

#include "documents/sip/info_body.h"
#include "documents/sip/resource_lists.h"
#include "site/services/https/xcap_documents.h"
#include "transport/sip_fields.h"

namespace muster::site {
namespace {

constexpr std::uint32_t longestSubscription = 3600;
/// Two for each group that a site is built for, and the profiles.
constexpr std::size_t mostEntriesWatched = 10'100;

Bearer bearerOfSubscription(const SipContext& site, const Session& session, const SipRequest& request)
{
    const transport::BodyPart* info = request.infoPart();
    if (info == nullptr) {
        throw Error(ErrorCode::Unauthenticated, "The request has no access token.");
    }
    Bearer bearer = site.tokens.bearerOf(documents::readInfoBody(info->content, request.keys.get()).accessToken);
    const auto sentTheCsk = [&](Service service) { return bearer.user.idFor(service).utf8() == request.upload->owner; };
    if (!bearer.mayBeOf(*site.ledger.state().radio(session.radio)) ||
        (request.upload && std::ranges::none_of(allServices, sentTheCsk))) {
        throw Error(ErrorCode::Unauthenticated, "The token is not this radio's.");
    }
    // Such a token names no radio, and behind a core neither does the connection. Only the CSK does.
    if (bearer.radio == nullptr && session.passage && (!request.keys || request.upload)) {
        throw Error(ErrorCode::Unauthenticated, "The subscription must be signed under the CSK of its authorisation.");
    }
    return bearer;
}

std::vector<Watched> allowedEntries(const SipContext& site, const Session& session, const SipRequest& request)
{
    const Bearer bearer = bearerOfSubscription(site, session, request);
    const transport::BodyPart* list = transport::findPart(request.parts, documents::media::resourceLists);
    std::vector<Watched> entries;
    for (std::string& uri : list != nullptr ? documents::readResourceLists(list->content, request.keys.get()).uris
                                            : std::vector<std::string>()) {
        const documents::XcapPath path = documents::readXcapPath(uri);
        requireAccess(site.ledger.state(), bearer, path);
        entries.push_back({.path = path, .selector = std::move(uri)});
    }
    if (entries.empty()) {
        throw Error(ErrorCode::Malformed, "The subscription lists no resource.");
    }
    return entries;
}

void requireRoom(const Session& session, const std::string& dialogId, std::size_t entries)
{
    for (const auto& [id, subscription] : session.subscriptions) {
        entries += id == dialogId ? 0 : subscription.entries.size();
    }
    if (entries > mostEntriesWatched) {
        throw Error(ErrorCode::TooLarge, "The radio has too many subscriptions.");
    }
}

} // namespace

transport::SipMessage subscribe(const SipContext& site, Session& session, const SipRequest& request)
{
    const transport::SipMessage& message = request.message;
    const std::string dialogId = transport::SipDialog::idOf(message);
    const auto known = session.subscriptions.find(dialogId);
    const bool isNew = dialogId.empty();
    if (!isNew && known == session.subscriptions.end()) {
        return transport::responseTo(message, 481);
    }

    const Identities& identities = site.ledger.identities();
    const std::string& contact = message.uri == identities.cms ? identities.cms : identities.gms;
    Subscription subscription =
        subscriptionFor(message, isNew ? nullptr : &known->second, contact, site.ledger.random());
    if (isNew || !request.parts.empty()) {
        if (subscription.keys && !request.keys) {
            throw Error(ErrorCode::BadSignature, "The refresh of a signed subscription is not signed.");
        }
        subscription.entries = allowedEntries(site, session, request);
        subscription.keys = request.keys;
        requireRoom(session, dialogId, subscription.entries.size());
    } else if (transport::expiresOf(message) != 0U) {
        std::ranges::for_each(subscription.entries, [](Watched& entry) { entry.told.reset(); });
    }

    transport::SipMessage response = grantSubscription(subscription, message, site.ledger.now());
    const std::string id = subscription.dialog.id();
    session.subscriptions.insert_or_assign(id, std::move(subscription));
    site.sessions.noteSubscriptions(session);
    return response;
}

Subscription subscriptionFor(const transport::SipMessage& request, const Subscription* known,
                             const std::string& contact, crypto::Random& random)
{
    if (known == nullptr) {
        return {transport::SipDialog::accept(request, transport::nameAddr(contact), random)};
    }
    Subscription subscription = *known;
    subscription.dialog.receiveRequest(request);
    return subscription;
}

transport::SipMessage grantSubscription(Subscription& subscription, const transport::SipMessage& request, Instant now)
{
    const std::uint32_t seconds =
        std::min(transport::expiresOf(request).value_or(longestSubscription), longestSubscription);
    subscription.expires = now + std::chrono::seconds(seconds);
    transport::SipMessage response = subscription.dialog.response(request, 200);
    response.headers.add("Expires", std::to_string(seconds));
    return response;
}

transport::SipMessage notifyRequest(Subscription& subscription, const std::string& ending, Instant now)
{
    const std::int64_t left = std::max<std::int64_t>(0, unixSeconds(subscription.expires) - unixSeconds(now));
    transport::SipMessage message = subscription.dialog.request("NOTIFY");
    message.headers.add("Event", "xcap-diff");
    message.headers.add("Subscription-State",
                        ending.empty() ? "active;expires=" + std::to_string(left) : "terminated;reason=" + ending);
    return message;
}

} // namespace muster::site
