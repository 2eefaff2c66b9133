#include "site/ledger/custody_rows.h"

#include <charconv>

namespace muster::site::custody {
namespace {

/// The value of a row whose name says it all.
constexpr std::string_view present = "1";

/// Adds to an entry what it keeps of one edit.
struct RowsOfEdit {
    const SiteState& state;
    const Edit& edit;
    store::CustodyEntry& entry;

    /// A kind of record that is not named below is not kept.
    void operator()(const auto& /*record*/) const {}

    void operator()(const User& user) const { keep(users, 'u' + user.id.utf8()); }

    void operator()(const Policy& policy) const
    {
        keep(users, "p");
        const auto* before = changedFrom<Policy>();
        // A hold from the present moment is for altered records, and has lost nothing.
        if (!policy.restoredFrom || (before != nullptr && before->restoredFrom == policy.restoredFrom) ||
            (!policy.holdCause.isEmpty() && policy.holdCause.code != ReasonCode::WentBackInTime)) {
            return;
        }
        add(gaps, std::to_string(policy.restoredFrom->time_since_epoch().count()),
            std::to_string(edit.time.time_since_epoch().count()));
        for (const auto& [number, key] : state.keys()) {
            if (key.isLive() && key.kind != KeyKind::Csk) {
                add(holdersOf(number), "f", present);
            }
        }
    }

    void operator()(const Radio& radio) const
    {
        const auto rowName = [](const Radio& each) {
            return std::to_string(each.number.value) + ' ' + each.user.utf8() + ' ' +
                   (each.isEnrolled() ? "" : each.clientId.toStdString());
        };
        if (const auto* before = changedFrom<Radio>()) {
            // When it comes and goes is in `online`.
            Radio seenNow = *before;
            seenNow.lastSeen = before->lastSeen ? radio.lastSeen : std::nullopt;
            if (seenNow == radio) {
                return;
            }
            if (rowName(*before) != rowName(radio)) {
                add(radios, rowName(*before), {});
            }
        } else {
            add(users, 'r' + std::to_string(radio.number.value), edit.after ? radio.user.utf8() : "");
            if (!edit.after) {
                add(pastOf(radio.user), 'r' + std::to_string(radio.number.value), present);
            }
        }
        keep(radios, rowName(radio));
    }

    void operator()(const RadioConnection& connected) const
    {
        if (changesWhoIsOnline(edit)) {
            add(online, 'c' + std::to_string(connected.radio.value), edit.after ? present : "");
        }
    }

    void operator()(const PartnerContact& contact) const
    {
        if (changesWhoIsOnline(edit)) {
            keep(online, 'p' + contact.domain.toStdString());
        }
    }

    template <typename Type>
        requires isAmong<Type, Group, Regroup>
    void operator()(const Type& group) const
    {
        keep(makeUpOf(group.id), "g");
        const auto* before = changedFrom<Type>();
        bool isNewlyNamed = before == nullptr || before->name != group.name;
        if constexpr (std::is_same_v<Type, Regroup>) {
            isNewlyNamed = isNewlyNamed || (before->ended && !group.ended);
        }
        if (edit.after && isNewlyNamed) {
            add(groupsNamed(group.name), group.id.utf8(), group.name.toStdString());
        }
    }

    void operator()(const Membership& membership) const
    {
        keep(makeUpOf(membership.group), 'm' + membership.user.utf8());
        if (!edit.after) {
            add(pastOf(membership.user), 'g' + membership.group.utf8(), present);
        }
    }

    void operator()(const Relay& relay) const
    {
        keep(makeUpOf(relay.regroup), 'r' + relay.group.utf8());
        for (const Key* key : state.keysOf(relay.regroup)) {
            if (edit.after && relay.state != HoldingState::Pending && key->number >= relay.firstKey && key->isLive()) {
                keep(holdersOf(key->number), 'r' + relay.group.utf8());
            }
        }
    }

    void operator()(const Key& key) const
    {
        if (key.kind == KeyKind::Csk) {
            return;
        }
        keep(keysOf(key.owner), std::to_string(key.number.value));
        if (!edit.before && key.kind != KeyKind::Inherited) {
            keep(keysWithId(key.id), std::to_string(key.number.value));
        }
        // An upstream server is given a regroup's first key with the request, and hands it on by itself.
        if (const Regroup* regroup = state.regroup(key.owner.group());
            !edit.before && regroup != nullptr && regroup->isUpstream() && key.ordinal == 1) {
            const Relay server{.regroup = regroup->id,
                               .group = GroupId::stored(regroup->upstream()),
                               .partner = regroup->upstream(),
                               .name = "MC server",
                               .state = HoldingState::Relayed,
                               .since = key.created};
            add(holdersOf(key.number), 'r' + server.group.utf8(), store::packRecord(server));
        }
    }

    void operator()(const Holding& holding) const
    {
        const auto* before = changedFrom<Holding>();
        if (before == nullptr || before->state != holding.state || before->edition != holding.edition) {
            const Radio* radio = state.radio(holding.radio);
            keepHolder(holding.key, 'h' + std::to_string(holding.radio.value),
                       radio != nullptr ? radio->user : UserId());
        }
    }

    void operator()(const Export& made) const { keepHolder(made.key, 'e' + made.user.utf8(), made.user); }

    void keepHolder(KeyNumber number, const std::string& name, const UserId& user) const
    {
        const Key* key = state.key(number);
        // That the site forgets the holders of a key which is over says nothing about them.
        const bool isTidying = !edit.after && (key == nullptr || key->state == KeyState::Expired);
        if (isTidying || (key != nullptr && key->kind == KeyKind::Csk)) {
            return;
        }
        keep(holdersOf(number), name);
        if (!edit.before && key != nullptr && state.regroup(key->owner.group()) != nullptr) {
            add(pastOf(user), 'k' + std::to_string(number.value), key->owner.group().utf8());
        }
    }

    /// Null if the edit adds or erases the record.
    template <typename Type>
    const Type* changedFrom() const
    {
        return edit.before && edit.after ? &std::get<Type>(*edit.before) : nullptr;
    }

    void keep(const std::string& subject, std::string_view name) const
    {
        add(subject, name, edit.after ? store::packRecord(*edit.after) : "");
    }

    void add(const std::string& subject, std::string_view name, std::string_view value) const
    {
        store::CustodyEntry::Part& part = entry.parts[subject];
        part.add(name, value);
        if (subject == users || subject == radios || subject == online) {
            part.form = store::CustodyEntry::Form::Summarised;
        }
    }
};

void addRecord(store::CustodyEntry& entry, const SiteState& state, Record record)
{
    const Edit edit{.after = std::move(record)};
    std::visit(RowsOfEdit{state, edit, entry}, edit.record());
}

template <typename... Kinds>
void addAll(store::CustodyEntry& entry, const SiteState& state)
{
    const auto addRow = [&](const auto& row) { addRecord(entry, state, row.second); };
    (std::ranges::for_each(state.all<Kinds>(), addRow), ...);
}

} // namespace

std::string makeUpOf(const GroupId& id)
{
    return "group " + id.utf8();
}

std::string keysOf(const KeyOwner& owner)
{
    return "keys " + owner.text().toStdString();
}

std::string holdersOf(KeyNumber key)
{
    return "key " + std::to_string(key.value);
}

std::string keysWithId(quint32 id)
{
    return "id " + keyIdText(id).toStdString();
}

std::string groupsNamed(const QString& name)
{
    return "name " + name.toCaseFolded().toStdString();
}

std::string pastOf(const UserId& user)
{
    return "user " + user.utf8();
}

QString textOf(std::string_view utf8)
{
    return QString::fromUtf8(QByteArrayView(utf8));
}

qint64 numberIn(std::string_view digits)
{
    qint64 number = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), number);
    return number;
}

void addEntries(std::vector<store::CustodyEntry>& entries, const SiteState& state, const std::vector<Edit>& edits)
{
    using std::chrono::seconds;
    std::vector<store::CustodyEntry> added;
    for (const Edit& edit : edits) {
        if (added.empty() || floor<seconds>(added.back().time) != floor<seconds>(edit.time)) {
            added.emplace_back();
        }
        added.back().time = edit.time;
        std::visit(RowsOfEdit{state, edit, added.back()}, edit.record());
    }
    std::erase_if(added, [](const store::CustodyEntry& entry) { return entry.parts.empty(); });
    std::ranges::move(added, std::back_inserter(entries));
}

store::CustodyEntry firstEntry(const SiteState& state, Instant now)
{
    store::CustodyEntry entry{now};
    addAll<User, Policy, Radio, Group, Regroup, Relay, Key, RadioConnection, PartnerContact>(entry, state);
    if (!state.users().empty()) {
        entry.parts[beginning].add("f", present);
    }
    for (const auto& [id, group] : state.groups()) {
        for (const UserId& member : state.membersOf(id)) {
            addRecord(entry, state, state.membership(id, member));
        }
    }
    for (const auto& [number, key] : state.keys()) {
        const auto addRow = [&](const auto& row) { addRecord(entry, state, row.second); };
        std::ranges::for_each(state.holdingsOf(number), addRow);
        std::ranges::for_each(state.exportsOf(number), addRow);
        const Regroup* regroup = state.regroup(key.owner.group());
        const bool hasNoHolders = state.holdingsOf(number).empty() && state.exportsOf(number).empty();
        const bool wasRelayed = !key.isLive() && !state.relaysOf(key.owner.group()).isEmpty();
        if (key.state == KeyState::Expired || (regroup != nullptr && regroup->ended) || hasNoHolders || wasRelayed) {
            entry.parts[holdersOf(number)].add("f", present);
        }
    }
    return entry;
}

bool changesWhoIsOnline(const Edit& edit)
{
    const auto* contact = std::get_if<PartnerContact>(&edit.record());
    if (!edit.before || !edit.after) {
        return contact != nullptr || isOneOf<RadioConnection>(edit);
    }
    return contact != nullptr && contact->isUp() != std::get<PartnerContact>(*edit.before).isUp();
}

store::CustodyEntry::Part whoIsOnline(const SiteState& state)
{
    store::CustodyEntry entry;
    addAll<RadioConnection, PartnerContact>(entry, state);
    entry.parts[online].form = store::CustodyEntry::Form::Whole;
    return entry.parts[online];
}

} // namespace muster::site::custody
