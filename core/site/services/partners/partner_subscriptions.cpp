#include "site/services/partners/partner_subscriptions.h"

#include "documents/sip/info_body.h"
#include "documents/sip/resource_lists.h"
#include "site/ledger/log.h"
#include "site/rules/keys/relaying.h"
#include "site/rules/upkeep/restore_hold.h"
#include "site/services/https/xcap_documents.h"
#include "site/services/sip/subscribing.h"
#include "transport/sip_message.h"

namespace muster::site {

PartnerSubscriptions::PartnerSubscriptions(Ledger& ledger, PartnerSealing& sealing, transport::SipEndpoint& sip)
    : m_ledger(ledger), m_sealing(sealing), m_sip(sip)
{
    m_timer.setSingleShot(true);
    m_timer.callOnTimeout(this, &PartnerSubscriptions::notifyAll);
    ledger.observe(this, [this](const std::vector<Edit>& /*edits*/) {
        if (!m_subscriptions.empty() && !m_timer.isActive()) {
            m_timer.start(0);
        }
    });
}

transport::SipMessage PartnerSubscriptions::subscribe(const SipRequest& request)
{
    constexpr std::size_t mostSubscriptions = 1000;
    const transport::SipMessage& message = request.message;
    const std::string asserted = message.headers.value("P-Asserted-Identity");
    const Partner& partner = partnerWithGms(m_ledger.state(), asserted.empty() ? asserted : transport::uriOf(asserted));
    const documents::ProtectionKeys keys = verifiedKeysOf(m_ledger, partner, request.parts);
    requireReleased(m_ledger.state());
    const transport::BodyPart* list = transport::findPart(request.parts, documents::media::resourceLists);
    if (message.method != "SUBSCRIBE" || request.infoPart() == nullptr || list == nullptr) {
        throw Error(ErrorCode::Malformed, "A partner subscribes for a constituent group, to a list of resources.");
    }
    const std::string dialogId = transport::SipDialog::idOf(message);
    const auto known = m_subscriptions.find(dialogId);
    if (!dialogId.empty() && (known == m_subscriptions.end() || known->second.connection != request.connection)) {
        return transport::responseTo(message, 481);
    }
    if (dialogId.empty() && m_subscriptions.size() >= mostSubscriptions) {
        throw Error(ErrorCode::TooLarge, "Partners have too many subscriptions.");
    }

    OfPartner held{request.connection, partner.domain,
                   documents::readInfoBody(request.infoPart()->content, &keys).callingGroup,
                   subscriptionFor(message, dialogId.empty() ? nullptr : &known->second.subscription,
                                   m_ledger.identities().gms, m_ledger.random())};
    Subscription& subscription = held.subscription;
    subscription.entries.clear();
    for (std::string& uri : documents::readResourceLists(list->content, &keys).uris) {
        const SubscriptionEntry& entry =
            subscription.entries.emplace_back(SubscriptionEntry{documents::readXcapPath(uri), std::move(uri)});
        if (entry.path.kind == documents::XcapPath::Kind::RegroupMark || relayFor(held, entry.path.group) == nullptr) {
            throw Error(ErrorCode::Forbidden, "That group is no constituent of that temporary group.");
        }
    }
    transport::SipMessage response = grantSubscription(subscription, message, m_ledger.now());
    m_subscriptions.insert_or_assign(subscription.dialog.id(), held);
    m_timer.start(0);
    return response;
}

void PartnerSubscriptions::connectionClosed(transport::ConnectionId connection)
{
    std::erase_if(m_subscriptions, [connection](const auto& held) { return held.second.connection == connection; });
}

const Relay* PartnerSubscriptions::relayFor(const OfPartner& held, const GroupId& regroup) const
{
    const Relay* relay = m_ledger.state().relay(regroup, held.constituent);
    return relay != nullptr && relay->partner == held.partner && relay->state != HoldingState::Rejected ? relay
                                                                                                        : nullptr;
}

void PartnerSubscriptions::notifyAll()
{
    logFailure("Notifying partners", [this] {
        const WriteLock writeLock(m_ledger);
        for (auto& [dialogId, held] : m_subscriptions) {
            if (!held.subscription.busy) {
                logFailure("Notifying a partner",
                           std::bind_front(&PartnerSubscriptions::notify, this, dialogId, std::ref(held)));
            }
        }
    });
}

void PartnerSubscriptions::notify(const std::string& dialogId, OfPartner& held)
{
    Subscription& subscription = held.subscription;
    const bool isAllowed =
        !subscription.entries.empty() && std::ranges::all_of(subscription.entries, [&](const SubscriptionEntry& entry) {
            return relayFor(held, entry.path.group) != nullptr;
        });
    const std::string ending = !isAllowed ? "rejected" : m_ledger.now() >= subscription.expires ? "timeout" : "";
    const documents::XcapDiff diff = ending.empty() ? newsFor(held) : documents::XcapDiff();
    const bool hasNews = !diff.documents.empty() || !diff.elements.empty();
    if (!hasNews && ending.empty()) {
        return;
    }
    transport::SipMessage message = notifyRequest(subscription, ending, m_ledger.now());
    if (hasNews) {
        const Partner& partner = *m_ledger.state().partner(held.partner);
        const documents::ProtectionKeys keys = ownKeysFor(m_ledger, partner, partner.spkId);
        transport::setBodyParts(
            message, client::withSignatures({{.contentType = std::string(documents::media::xcapDiff),
                                              .content = documents::writeXcapDiff(diff, {keys, m_ledger.random()})}},
                                            keys));
    }
    subscription.busy = true;
    m_sip.request(held.connection, std::move(message),
                  [this, dialogId, hasNews](const Outcome<transport::SipMessage>& response) {
                      takeAnswer(dialogId, hasNews && response.ok() && response.value().isSuccess());
                  });
}

documents::XcapDiff PartnerSubscriptions::newsFor(OfPartner& held)
{
    const SiteState& state = m_ledger.state();
    documents::XcapDiff diff{.xcapRoot = m_ledger.storage().httpsUrl() + std::string(documents::xcapRootPath)};
    const Partner& partner = *state.partner(held.partner);
    const bool hasNewDialect = std::exchange(held.dialect, partner.dialect) != partner.dialect;
    Change change(m_ledger);
    for (SubscriptionEntry& entry : held.subscription.entries) {
        const Relay& relay = *relayFor(held, entry.path.group);
        if (!entry.isKeys()) {
            const std::string tag = tagOfDocument(documents::writeGroupDocument(groupDocumentOf(state, relay.regroup)));
            if (tag != entry.entityTag) {
                diff.documents.push_back({entry.selector, std::exchange(entry.entityTag, tag), tag});
            }
        } else if (const Owed owed = owedToPartner(state, relay);
                   std::exchange(entry.told, owed) != owed || hasNewDialect) {
            diff.elements.push_back({entry.selector, true, m_sealing.gktpsFor(partner, owed)});
            if (!isRelayed(state, relay)) {
                markRelaySent(change, relay);
            }
        }
    }
    change.commitUnaudited();
    return diff;
}

// As RFC 6665 has it, a NOTIFY that fails ends its subscription.
void PartnerSubscriptions::takeAnswer(const std::string& dialogId, bool isSuccess)
{
    const auto found = m_subscriptions.find(dialogId);
    if (found == m_subscriptions.end()) {
        return;
    }
    if (!isSuccess) {
        m_subscriptions.erase(found);
        return;
    }
    found->second.subscription.busy = false;
    m_timer.start(0);
    logFailure("Recording a partner's answer", [&] {
        const WriteLock writeLock(m_ledger);
        Change change(m_ledger);
        for (const SubscriptionEntry& entry : found->second.subscription.entries) {
            const Relay* relay = entry.told ? relayFor(found->second, entry.path.group) : nullptr;
            if (relay != nullptr && !isRelayed(change.state(), *relay)) {
                markRelayed(change, *relay, *entry.told);
            }
        }
        change.commitUnaudited();
    });
}

} // namespace muster::site
