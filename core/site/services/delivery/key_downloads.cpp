#include "site/rules/keys/holdings.h"
#include "site/rules/keys/key_records.h"
#include "site/services/delivery/outgoing_messages.h"

namespace muster::site {
namespace {

// A message carries one key. Those to keep go first, so that the radio is never without.
Owed nextDownload(const SiteState& state, const RadioSession& session, const Owed& all)
{
    for (const KeyNumber key : all.give + all.withdraw) {
        Owed one =
            all.give.contains(key) ? Owed{.give = {key}, .editions = state.key(key)->edition} : Owed{.withdraw = {key}};
        const auto told = session.downloads.told.find(key);
        if (told == session.downloads.told.end() || told->second != one || mustBeSentAgain(state, session.radio, one)) {
            return one;
        }
    }
    return {};
}

std::optional<MbmsBearer> nextAnnouncement(const SiteState& state, const Downloads& downloads)
{
    std::optional<MbmsBearer> next;
    for (const auto& [tmgi, bearer] : downloads.announced) {
        if (!state.bearers().contains(tmgi)) {
            next.emplace(bearer).areas.clear();
        }
    }
    for (const auto& [tmgi, bearer] : state.bearers()) {
        const auto announced = downloads.announced.find(tmgi);
        if ((announced == downloads.announced.end() || announced->second != bearer) && (!next || bearer.carriesKey)) {
            next = bearer;
        }
    }
    return next;
}

// A radio wipes a group's MuSiK along with its GMKs, so it is sent one only while it subscribes to those.
QList<KeyOwner> musikOwnersFor(const Ledger& ledger, const RadioSession& session)
{
    const SiteState& state = ledger.state();
    if (!session.bindings.contains(Service::Mcptt) || (!state.hasMusiks() && session.downloads.announced.empty())) {
        return {};
    }
    QList<KeyOwner> owners{KeyOwner::defaultMusik()};
    std::ranges::transform(ledger.presence().value(session.radio), std::back_inserter(owners), KeyOwner::musikOf);
    return owners;
}

} // namespace

std::vector<OutgoingMessage> takeDownloads(const Ledger& ledger, RadioSession& session)
{
    if (!session.isAuthorised()) {
        return {};
    }
    const SiteState& state = ledger.state();
    const Radio& radio = *state.radio(session.radio);
    Downloads& downloads = session.downloads;
    const QList<KeyOwner> owners = musikOwnersFor(ledger, session);
    std::erase_if(downloads.told, [&](const auto& told) {
        const Key* key = state.key(told.first);
        return key == nullptr || (key->kind == KeyKind::Musik && !owners.contains(key->owner));
    });

    std::vector<OutgoingMessage> messages;
    const auto add = [&](const KeyOwner& owner, const Owed& owed) -> OutgoingMessage& {
        downloads.busy.insert(owner);
        return messages.emplace_back(
            OutgoingMessage{OutgoingMessage::Kind::Download, session.id, session.radio, owner, owed});
    };
    for (auto& [service, binding] : session.bindings) {
        const Key* csk = state.activeKey(KeyOwner::cskOf(radio.number, service));
        if (csk != nullptr && !downloads.busy.contains(csk->owner) && !downloads.told.contains(csk->number)) {
            const media::SignallingKey secret = secretOf(ledger, *csk);
            binding.offered = std::make_shared<const documents::ProtectionKeys>(
                secret.key.reveal(), secret.id, state.user(radio.user)->idFor(service).utf8());
            add(csk->owner, {.give = {csk->number}}).service = service;
        }
    }
    for (const KeyOwner& owner : owners) {
        if (downloads.busy.contains(owner)) {
            continue;
        }
        const Owed owed = nextDownload(state, session, owedInGroup(state, radio, owner));
        if (const auto bearer = owner == KeyOwner::defaultMusik() ? nextAnnouncement(state, downloads) : std::nullopt) {
            const bool takesKey = bearer->carriesKey && !bearer->areas.isEmpty() && !owed.give.isEmpty();
            add(owner, takesKey ? owed : Owed()).bearer = bearer;
        } else if (!owed.isEmpty()) {
            add(owner, owed);
        }
    }
    return messages;
}

void settleDownload(RadioSession& session, const OutgoingMessage& outgoing, DeliveryResult reply)
{
    Downloads& downloads = session.downloads;
    downloads.busy.remove(outgoing.subject);
    if (reply == DeliveryResult::None) {
        return;
    }
    for (const KeyNumber key : outgoing.owed.give + outgoing.owed.withdraw) {
        downloads.told[key] = outgoing.owed;
    }
    if (outgoing.bearer && outgoing.bearer->areas.isEmpty()) {
        downloads.announced.erase(outgoing.bearer->tmgi);
    } else if (outgoing.bearer) {
        downloads.announced[outgoing.bearer->tmgi] = *outgoing.bearer;
    }

    const auto bound = session.bindings.find(outgoing.service);
    if (reply == DeliveryResult::Accepted && outgoing.subject.isCsk() && bound != session.bindings.end() &&
        bound->second.offered) {
        session.replaceKeys(bound->second, bound->second.offered);
    }
}

void enterArea(Ledger& ledger, RadioSession& session, int area)
{
    const SiteState& state = ledger.state();
    const std::optional<int> before = std::exchange(session.downloads.area, area);
    bool hasEntered = false;
    for (const auto& [tmgi, bearer] : state.bearers()) {
        if (bearer.areas.contains(area) && !(before && bearer.areas.contains(*before))) {
            session.downloads.announced.erase(tmgi);
            hasEntered = true;
        }
    }
    Change change(ledger);
    for (const KeyNumber number : hasEntered ? state.keysSentTo(session.radio) : QList<KeyNumber>()) {
        const Key& key = *state.key(number);
        if (const Holding* holding = holdingInForce(state, key, session.radio);
            holding != nullptr && key.kind == KeyKind::Musik && key.isLive()) {
            markOutdated(change, *holding);
        }
    }
    change.commitSoon();
}

} // namespace muster::site
