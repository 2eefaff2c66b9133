#include "site/services/mc_servers/mc_server_service.h"

#include "documents/sip/resource_lists.h"
#include "documents/xcap/xcap_diff.h"
#include "model/membership.h"
#include "site/ledger/log.h"
#include "site/rules/upkeep/restore_hold.h"
#include "site/services/https/xcap_documents.h"
#include "site/services/mc_servers/mc_servers.h"
#include "site/services/sip/subscribing.h"
#include "transport/sip_message.h"

namespace muster::site {
namespace {

constexpr std::ptrdiff_t mostSubscriptionsOfServer = 10'000;
constexpr std::size_t mostEntriesOfServer = 10'000;
constexpr std::chrono::seconds betweenLooksAtSubscriptions{10};

std::optional<McServer> mcServerBearingIn(const Ledger& ledger, const transport::Headers& headers)
{
    const std::optional<std::string> token =
        headers.has("Authorization") ? transport::bearerTokenOf({.headers = headers}) : std::nullopt;
    return token ? mcServerBearing(ledger, *token) : std::nullopt;
}

std::vector<SubscriptionEntry> groupsListedIn(const SiteState& state, const transport::BodyPart& list)
{
    std::vector<std::string> uris = documents::readResourceLists(list.content).uris;
    if (uris.size() > mostEntriesOfServer) {
        throw Error(ErrorCode::TooLarge, "The subscription lists too many documents.");
    }
    std::vector<SubscriptionEntry> entries;
    for (std::string& uri : uris) {
        const GroupId group = groupReadableAt(state, uri);
        entries.push_back({documents::XcapPath::groupDocument(group), std::move(uri)});
    }
    return entries;
}

GroupId groupEditedBy(const Edit& edit)
{
    if (const auto* membership = std::get_if<Membership>(&edit.record())) {
        return membership->group;
    }
    if (const auto* emergency = std::get_if<Emergency>(&edit.record())) {
        return emergency->group;
    }
    const auto* group = std::get_if<Group>(&edit.record());
    return group != nullptr ? group->id : GroupId();
}

} // namespace

McServerService::McServerService(Ledger& ledger, transport::SipEndpoint& sip) : m_ledger(ledger), m_sip(sip)
{
    m_timer.setSingleShot(true);
    m_timer.callOnTimeout(this, &McServerService::notifyAll);
    ledger.observe(this, std::bind_front(&McServerService::noteEdits, this));
}

std::optional<transport::HttpResponse> McServerService::serve(const transport::HttpRequest& request)
{
    const std::optional<McServer> server = mcServerBearingIn(m_ledger, request.headers);
    if (!server) {
        return std::nullopt;
    }
    requireReleased(m_ledger.state());
    return serveMcServer(m_ledger, *server, request);
}

std::optional<transport::SipMessage> McServerService::serve(const SipRequest& request)
{
    std::optional<McServer> server = mcServerBearingIn(m_ledger, request.message.headers);
    if (!server) {
        server = mcServerAsserted(m_ledger.state(), request.asserted);
    }
    if (!server) {
        return std::nullopt;
    }
    requireReleased(m_ledger.state());
    if (request.message.method == "OPTIONS") {
        return transport::responseTo(request.message, 200);
    }
    if (request.message.method != "SUBSCRIBE") {
        throw Error(ErrorCode::Forbidden, "An MC server may only subscribe to group documents here.");
    }
    return transport::leadingToken(request.message.headers.value("Event")) == "xcap-diff"
               ? subscribe(*server, request)
               : transport::responseTo(request.message, 489);
}

void McServerService::connectionClosed(transport::ConnectionId connection)
{
    std::erase_if(m_subscriptions, [connection](const auto& held) { return held.second.connection == connection; });
}

transport::SipMessage McServerService::subscribe(const McServer& server, const SipRequest& request)
{
    const transport::SipMessage& message = request.message;
    const auto isOfServer = [&server](const auto& held) { return held.second.credential == server.credential; };
    const std::string dialogId = transport::SipDialog::idOf(message);
    const auto known = m_subscriptions.find(dialogId);
    if (!dialogId.empty() && (known == m_subscriptions.end() || !isOfServer(*known))) {
        return transport::responseTo(message, 481);
    }
    if (dialogId.empty() && std::ranges::count_if(m_subscriptions, isOfServer) >= mostSubscriptionsOfServer) {
        throw Error(ErrorCode::TooLarge, "This MC server has too many subscriptions.");
    }

    OfServer held{request.connection, server.credential,
                  subscriptionFor(message, dialogId.empty() ? nullptr : &known->second.subscription,
                                  m_ledger.identities().gms, m_ledger.random())};
    Subscription& subscription = held.subscription;
    if (const transport::BodyPart* list = transport::findPart(request.parts, documents::media::resourceLists)) {
        subscription.entries = groupsListedIn(m_ledger.state(), *list);
    }
    if (subscription.entries.empty()) {
        throw Error(ErrorCode::Malformed, "A subscription needs a list of group documents.");
    }
    transport::SipMessage response = grantSubscription(subscription, message, m_ledger.now());
    m_subscriptions.insert_or_assign(subscription.dialog.id(), held);
    m_timer.start(0);
    return response;
}

void McServerService::noteEdits(const std::vector<Edit>& edits)
{
    if (m_subscriptions.empty() || edits.empty() || std::ranges::any_of(edits, isOneOf<User, Regroup, Relay>)) {
        m_tags.clear();
    } else if (std::ranges::any_of(edits, isOneOf<Group, Membership, Emergency, Setting>)) {
        for (const Edit& edit : edits) {
            m_tags.erase(groupEditedBy(edit));
        }
        for (const Regroup* regroup : temporaryGroupsOf(m_ledger.state())) {
            m_tags.erase(regroup->id);
        }
    } else {
        return;
    }
    if (!m_subscriptions.empty()) {
        m_timer.start(0);
    }
}

const std::string& McServerService::tagOf(const GroupId& group)
{
    if (!m_tags.contains(group)) {
        const std::optional<std::string> document = wholeGroupDocument(m_ledger.state(), group);
        m_tags[group] = document ? tagOfDocument(*document) : std::string();
    }
    return m_tags[group];
}

void McServerService::notifyAll()
{
    if (m_subscriptions.empty()) {
        return;
    }
    m_timer.start(betweenLooksAtSubscriptions);
    logFailure("Notifying MC servers", [this] {
        m_ledger.replication().catchUp();
        const QList<McServer> servers = mcServersOf(m_ledger.state());
        for (auto held = m_subscriptions.begin(); held != m_subscriptions.end();) {
            const bool isAllowed = std::ranges::count(servers, held->second.credential, &McServer::credential) > 0;
            bool livesOn = false;
            logFailure("Notifying an MC server", [&] { livesOn = notify(held->first, held->second, isAllowed); });
            held = livesOn ? std::next(held) : m_subscriptions.erase(held);
        }
    });
}

bool McServerService::notify(const std::string& dialogId, OfServer& held, bool isAllowed)
{
    Subscription& subscription = held.subscription;
    if (isAllowed && subscription.busy) {
        return true;
    }
    documents::XcapDiff diff{.xcapRoot = m_ledger.storage().httpsUrl() + std::string(documents::xcapRootPath)};
    for (SubscriptionEntry& entry : isAllowed ? std::span(subscription.entries) : std::span<SubscriptionEntry>()) {
        const std::string& tag = tagOf(entry.path.group);
        const std::string before = std::exchange(entry.entityTag, tag);
        if (tag != before || (held.owesAll && !tag.empty())) {
            diff.documents.push_back({entry.selector, tag != before ? before : std::string(), tag});
        }
    }
    const std::string ending = !isAllowed ? "rejected" : m_ledger.now() >= subscription.expires ? "timeout" : "";
    if (!std::exchange(held.owesAll, false) && diff.documents.empty() && ending.empty()) {
        return true;
    }
    transport::SipMessage message = notifyRequest(subscription, ending, m_ledger.now());
    if (!diff.documents.empty()) {
        transport::setBodyParts(message, {{.contentType = std::string(documents::media::xcapDiff),
                                           .content = documents::writeXcapDiff(diff)}});
    }
    subscription.busy = true;
    m_sip.request(held.connection, std::move(message),
                  [this, dialogId](const Outcome<transport::SipMessage>& response) {
                      takeAnswer(dialogId, response.ok() && response.value().isSuccess());
                  });
    return ending.empty();
}

// As RFC 6665 has it, a NOTIFY that fails ends its subscription.
void McServerService::takeAnswer(const std::string& dialogId, bool isSuccess)
{
    if (const auto found = m_subscriptions.find(dialogId); found != m_subscriptions.end() && isSuccess) {
        found->second.subscription.busy = false;
        m_timer.start(0);
    } else {
        m_subscriptions.erase(dialogId);
    }
}

} // namespace muster::site
