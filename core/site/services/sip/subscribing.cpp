#include "site/services/sip/subscribing.h"

#include "base/attempt.h"
#include "documents/sip/resource_lists.h"
#include "site/services/https/xcap_documents.h"
#include "site/services/sip/session_tokens.h"
#include "site/services/sip/sip_request.h"
#include "transport/sip_message.h"

namespace muster::site {
namespace {

constexpr std::uint32_t longestSubscription = 3600;
/// Two for each group that a site is built for, and the profiles.
constexpr std::size_t mostSubscriptionEntries = 10'100;

std::optional<ShownToken> tokenShownIn(const SipContext& site, const SipRequest& request)
{
    const documents::InfoBody info = request.info();
    if (info.accessToken.empty()) {
        return std::nullopt;
    }
    ShownToken token(site, info);
    if (request.hasUploadOfOtherThan(token.bearer.user)) {
        throw Error(ErrorCode::Unauthenticated, "The token is not that of the user who sent the CSK.");
    }
    return token;
}

std::vector<SubscriptionEntry> entriesFor(std::string uri, const QString& clientId)
{
    const Outcome<documents::XcapPath> path = attempt([&] { return documents::readXcapPath(uri); });
    if (!path.ok() && path.error().code() == ErrorCode::NotFound) {
        return {};
    }
    std::vector<SubscriptionEntry> entries;
    for (const documents::XcapPath& document : documentsIn(path.value(), clientId)) {
        entries.push_back({document, document == path.value() ? uri : documents::writeXcapPath(document)});
    }
    return entries;
}

// At the GMS one forbidden entry fails the whole request. At the CMS it is left out, and reported if it comes to exist
// (RFC 5875 section 4.7).
std::vector<SubscriptionEntry> allowedEntries(const SipContext& site, const Bearer& bearer, const QString& clientId,
                                              const SipRequest& request)
{
    const transport::BodyPart* list = transport::findPart(request.parts, documents::media::resourceLists);
    std::vector<std::string> uris = list != nullptr
                                        ? documents::readResourceLists(list->content, request.keys.get()).uris
                                        : std::vector<std::string>();
    if (uris.empty()) {
        throw Error(ErrorCode::Malformed, "The subscription lists no resource.");
    }
    std::vector<SubscriptionEntry> entries;
    std::optional<Error> refusal = Error(ErrorCode::Forbidden, "The site has none of the documents that are listed.");
    for (std::string& uri : uris) {
        for (SubscriptionEntry& entry : entriesFor(std::move(uri), clientId)) {
            const auto access = attempt([&] { requireAccess(site.ledger.state(), bearer, entry.path); });
            if (!access.ok() && !entry.path.isAtCms()) {
                throw Error(access.error());
            }
            refusal = access.ok() || !refusal ? std::nullopt : std::optional(access.error());
            if (access.ok() || bearer.token.allows(entry.path.service, documents::Function::Cms)) {
                entries.push_back(std::move(entry));
            }
        }
    }
    if (refusal) {
        throw Error(*refusal);
    }
    return entries;
}

std::string eventOf(const transport::SipMessage& request)
{
    const std::string event = request.headers.value("Event");
    const std::optional<std::string> id = transport::parameterOf(event, "id");
    return transport::leadingToken(event) + (id ? ";id=" + *id : "");
}

void requireRoom(const RadioSession& session, const std::string& dialogId, std::size_t entries)
{
    for (const auto& [id, subscription] : session.subscriptions) {
        entries += id == dialogId ? 0 : subscription.entries.size();
    }
    if (entries > mostSubscriptionEntries) {
        throw Error(ErrorCode::TooLarge, "The radio has too many subscriptions.");
    }
}

// The session lasts only as long as some token of its own, so the dialog's is asked only for its scopes.
Bearer bearerOfDialog(const SiteState& state, const RadioSession& session, const Subscription& subscription)
{
    const Radio* enrolled = state.radio(session.token.radio);
    return {.radio = enrolled,
            .user = *state.user(session.user),
            .token = subscription.token,
            .credential = enrolled != nullptr              ? Credential::Enrolment
                          : session.token.signIn.isEmpty() ? Credential::OutsideIssuer
                                                           : Credential::SiteIssuer};
}

transport::SipMessage keepSubscription(const SipContext& site, RadioSession& session, Subscription subscription,
                                       const SipRequest& request)
{
    const std::string id = subscription.dialog.id();
    requireRoom(session, id, subscription.entries.size());
    transport::SipMessage response = grantSubscription(subscription, request.message, site.ledger.now());
    session.subscriptions.insert_or_assign(id, std::move(subscription));
    return response;
}

transport::SipMessage subscribeAnew(const SipContext& site, SipRequest& request)
{
    const Identities& identities = site.ledger.identities();
    const std::optional<ShownToken> token = tokenShownIn(site, request);
    if (!token && request.session == SessionId()) {
        return refusalOfStranger(identities, request.message);
    }
    if (!token) {
        throw Error(ErrorCode::Unauthenticated, "The request has no access token.");
    }
    Subscription subscription =
        subscriptionFor(request.message, nullptr,
                        request.message.uri == identities.cms ? identities.cms : identities.gms, site.ledger.random());
    subscription.keys = request.keys;
    subscription.token = token->bearer.token;
    subscription.entries = allowedEntries(site, token->bearer, token->clientId, request);

    RadioSession& session = sessionFor(site, request, *token);
    // A handset's keys wait for its authorisation. An enrolled radio that asks for them without one has lost it.
    if (!session.isAuthorised() && token->bearer.radio != nullptr &&
        !std::ranges::all_of(subscription.entries, &documents::XcapPath::isAtCms, &SubscriptionEntry::path)) {
        return refusal(identities, request.message, documents::Warning::UserUnknown);
    }
    keepToken(session, *token);
    return keepSubscription(site, session, std::move(subscription), request);
}

transport::SipMessage refreshSubscription(const SipContext& site, RadioSession& session, const Subscription& known,
                                          const SipRequest& request)
{
    const SiteState& state = site.ledger.state();
    Subscription subscription = subscriptionFor(request.message, &known, {}, site.ledger.random());
    if (!request.parts.empty()) {
        if (subscription.keys && !request.keys) {
            throw Error(ErrorCode::BadSignature, "The refresh of a signed subscription is not signed.");
        }
        subscription.keys = request.keys;
    }
    const std::optional<ShownToken> token = tokenShownIn(site, request);
    if (token) {
        requireOwnToken(state, session, *token);
        keepToken(session, *token);
        subscription.token = token->bearer.token;
    }
    if (transport::findPart(request.parts, documents::media::resourceLists) != nullptr) {
        const Radio* radio = state.radio(session.radio);
        subscription.entries =
            allowedEntries(site, token ? token->bearer : bearerOfDialog(state, session, subscription),
                           radio != nullptr ? radio->clientId : QString(), request);
    } else if (transport::expiresOf(request.message) != 0U) {
        std::ranges::for_each(subscription.entries, [](SubscriptionEntry& entry) { entry.told.reset(); });
    }
    return keepSubscription(site, session, std::move(subscription), request);
}

} // namespace

transport::SipMessage subscribe(const SipContext& site, SipRequest& request)
{
    const std::string dialogId = transport::SipDialog::idOf(request.message);
    if (dialogId.empty()) {
        return subscribeAnew(site, request);
    }
    RadioSession* session = site.sessions.find(request.session);
    if (session == nullptr && request.parts.empty()) {
        return refusalOfStranger(site.ledger.identities(), request.message);
    }
    return session != nullptr && session->subscriptions.contains(dialogId)
               ? refreshSubscription(site, *session, session->subscriptions.at(dialogId), request)
               : transport::responseTo(request.message, 481);
}

Subscription subscriptionFor(const transport::SipMessage& request, const Subscription* known,
                             const std::string& contact, crypto::Random& random)
{
    if (known == nullptr) {
        return {transport::SipDialog::accept(request, transport::nameAddr(contact), random), eventOf(request)};
    }
    if (known->event != eventOf(request)) {
        throw Error(ErrorCode::Forbidden, "A dialog carries one subscription.");
    }
    Subscription subscription = *known;
    subscription.dialog.receiveRequest(request);
    return subscription;
}

transport::SipMessage grantSubscription(Subscription& subscription, const transport::SipMessage& request, Instant now)
{
    // A subscription to affiliations asks for the longest time there is, and is never refreshed.
    const std::uint32_t asked = transport::expiresOf(request).value_or(longestSubscription);
    const std::uint32_t seconds = subscription.affiliations ? asked : std::min(asked, longestSubscription);
    subscription.owesWholeState = true;
    subscription.expires = now + std::chrono::seconds(seconds);
    transport::SipMessage response = subscription.dialog.response(request, 200);
    response.headers.add("Expires", std::to_string(seconds));
    return response;
}

transport::SipMessage notifyRequest(Subscription& subscription, const std::string& ending, Instant now)
{
    const std::int64_t left = std::max<std::int64_t>(0, unixSeconds(subscription.expires) - unixSeconds(now));
    transport::SipMessage message = subscription.dialog.request("NOTIFY");
    message.headers.add("Event", subscription.event);
    message.headers.add("Subscription-State",
                        ending.empty() ? "active;expires=" + std::to_string(left) : "terminated;reason=" + ending);
    return message;
}

} // namespace muster::site
