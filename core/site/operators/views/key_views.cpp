#include "site/operators/views/key_views.h"

#include "model/name_order.h"
#include "model/owed.h"
#include "site/ledger/custody_rows.h"
#include "site/ledger/key_custody.h"
#include "site/ledger/lookup.h"
#include "site/ledger/past.h"
#include "site/rules/groups/group_views.h"

#include <set>

namespace muster::site {
namespace {

api::GroupRef ownerEvenIfGone(const Ledger& ledger, const KeyOwner& owner)
{
    return {api::idInViews(owner), Past(ledger.storage().custody()).nameOf(ledger.state(), owner)};
}

Key findKey(const Ledger& ledger, const QString& text)
{
    const store::CustodyLog& log = ledger.storage().custody();
    bool isHex = false;
    const quint32 id = text.trimmed().toUInt(&isHex, 16);
    if (const std::optional<Key> key = isHex ? Past(log).keyWithId(id) : std::nullopt) {
        return *key;
    }
    for (const auto& [number, key] : ledger.state().keys()) {
        if (isHex && key.id == id && key.kind == KeyKind::Csk) {
            return key;
        }
    }
    fail(ErrorCode::NotFound, QString("The key %1 is not on record.").arg(quoted(text)),
         QString("A key ID has 8 hex digits. For a key that was out of use by %1, when the custody record began, look "
                 "in the audit log.")
             .arg(timeText(log.timeOf(1).value_or(ledger.now()))));
}

KeyCustody custodyOf(const Ledger& ledger, const Key& key)
{
    return key.kind == KeyKind::Csk ? KeyCustody(ledger.state(), key.number)
                                    : KeyCustody(ledger.storage().custody(), key.number);
}

/// The owner of each key that the user may have been given, by the key's number.
std::map<KeyNumber, KeyOwner> keysWithinReachOf(const Ledger& ledger, const UserId& user)
{
    const store::CustodyLog& log = ledger.storage().custody();
    std::map<KeyNumber, KeyOwner> keys;
    QList<GroupId> groups = ledger.state().groupsOf(user);
    const store::CustodyRows past = log.read(custody::pastOf(user));
    for (const store::CustodyRow& row : past.latest()) {
        if (row.name.starts_with('k')) {
            keys.emplace(KeyNumber{custody::numberIn(row.name.substr(1))}, GroupId::stored(custody::textOf(row.value)));
        } else if (row.name.starts_with('g')) {
            groups.append(GroupId::stored(custody::textOf(row.name.substr(1))));
        }
    }
    QSet<KeyOwner> owners{KeyOwner::defaultMusik()};
    for (const GroupId& group : std::as_const(groups)) {
        owners << group << KeyOwner::musikOf(group);
    }
    for (const KeyOwner& owner : std::as_const(owners)) {
        const store::CustodyRows rows = log.read(custody::keysOf(owner));
        for (const store::CustodyRow& row : rows.versions()) {
            keys.try_emplace({custody::numberIn(row.name)}, owner);
        }
    }
    return keys;
}

/// Reads each owner's keys only once.
class KeyRecords {
public:
    explicit KeyRecords(const Ledger& ledger) : m_ledger(ledger) {}

    api::KeyRecord of(const KeyOwner& owner, KeyNumber number)
    {
        if (!m_ownersRead.contains(owner)) {
            m_ownersRead.insert(owner);
            const api::GroupRef group = ownerEvenIfGone(m_ledger, owner);
            for (const Key& key : Past(m_ledger.storage().custody()).keysOf(owner)) {
                m_records.insert(key.number, {keyView(key), group, key.ended});
            }
        }
        return m_records.value(number);
    }

private:
    const Ledger& m_ledger;
    QSet<KeyOwner> m_ownersRead;
    QHash<KeyNumber, api::KeyRecord> m_records;
};

// Evenly spaced in the count, and always with the first and the last.
QList<api::ConfirmationPoint> risingCount(std::vector<Instant> times, Instant start)
{
    constexpr qsizetype mostPoints = 200;
    std::ranges::sort(times);
    const qsizetype points = std::min<qsizetype>(std::ssize(times), mostPoints);
    QList<api::ConfirmationPoint> curve;
    for (qsizetype point = 0; point < points; ++point) {
        const qsizetype index = point * (std::ssize(times) - 1) / std::max<qsizetype>(points - 1, 1);
        curve.append({std::max<qint64>(0, (times[index] - start).count()), static_cast<int>(index + 1)});
    }
    return curve;
}

} // namespace

QList<api::KeyRecord> listKeys(const Ledger& ledger, const api::KeyList& request)
{
    const KeyOwner owner = findGroupEvenIfGone(ledger, request.group);
    QList<Key> keys = Past(ledger.storage().custody()).keysOf(owner);
    for (const Key* csk : owner.isCsk() ? ledger.state().keysOf(owner) : QList<const Key*>()) {
        keys.append(*csk);
    }
    const api::GroupRef group = ownerEvenIfGone(ledger, owner);
    QList<api::KeyRecord> records;
    for (const Key& key : std::as_const(keys)) {
        records.prepend({keyView(key), group, key.ended});
    }
    return records;
}

api::KeyDetails showKey(const Ledger& ledger, const api::KeyShow& request)
{
    const SiteState& state = ledger.state();
    const Key key = findKey(ledger, request.key);
    const KeyCustody custody = custodyOf(ledger, key);
    api::KeyDetails details{{keyView(key), ownerEvenIfGone(ledger, key.owner), key.ended}};
    details.hasGaps = custody.hasGaps();
    std::vector<Instant> answers;
    QSet<UserId> exportedFor;
    for (const KeyCustody::Holder& holder : custody.holders()) {
        if (!holder.radio) {
            if (holder.how == api::HeldBy::Exported) {
                exportedFor.insert(holder.user->id);
            }
            continue;
        }
        const Holding* holding = state.holding(key.number, {*holder.radio});
        const bool counts = holding == nullptr || !isOutdated(state, *holding);
        ++details.radios[counts ? *holder.state : HoldingState::Pending];
        if (holder.sent) {
            details.firstSent = std::min(*holder.sent, details.firstSent.value_or(*holder.sent));
        }
        if (holder.answered && counts) {
            answers.push_back(*holder.answered);
        }
    }
    details.exports = static_cast<int>(exportedFor.size());
    details.confirmations = risingCount(std::move(answers), key.created);
    return details;
}

QList<api::KeyHolder> listHolders(const Ledger& ledger, const api::KeyHolders& request)
{
    KeyCustody custody = custodyOf(ledger, findKey(ledger, request.key));
    custody.addNames(ledger.storage().custody());
    QList<api::KeyHolder> holders(custody.holders().begin(), custody.holders().end());
    std::ranges::sort(holders, [](const api::KeyHolder& a, const api::KeyHolder& b) {
        return a.user->name != b.user->name
                   ? comesBefore(a.user->name, b.user->name)
                   : std::tie(a.user->id, a.radio, a.sent) < std::tie(b.user->id, b.radio, b.sent);
    });
    if (custody.hasGaps()) {
        holders.append({.how = api::HeldBy::NotOnRecord});
    }
    return holders;
}

api::HeldKeys listHeldKeys(const Ledger& ledger, const api::KeyHeld& request)
{
    // A part ends at either limit, which leaves the site's thread free for radios in between.
    constexpr qsizetype mostKeys = 200;
    constexpr qsizetype mostRowsRead = 500'000;
    const store::CustodyLog& log = ledger.storage().custody();
    const User& user = findUser(ledger, request.user);
    std::set<std::string, std::less<>> rowNames{'e' + user.id.utf8()};
    for (const RadioNumber radio : ledger.state().radiosOf(user.id)) {
        rowNames.insert('h' + std::to_string(radio.value));
    }
    for (const store::CustodyRows past = log.read(custody::pastOf(user.id));
         const store::CustodyRow& row : past.versions()) {
        if (row.name.starts_with('r')) {
            rowNames.insert('h' + std::string(row.name.substr(1)));
        }
    }
    const std::map<KeyNumber, KeyOwner> candidates = keysWithinReachOf(ledger, user.id);
    KeyRecords records(ledger);
    api::HeldKeys held{.onRecordSince = Past(log).beginningAfterGaps()};
    qsizetype rowsRead = 0;
    for (auto key =
             std::reverse_iterator(request.before > 0 ? candidates.lower_bound({request.before}) : candidates.end());
         key != candidates.rend(); ++key) {
        if (held.keys.size() >= mostKeys || rowsRead >= mostRowsRead) {
            held.next = key->first.value + 1;
            break;
        }
        const KeyCustody custody(log, key->first, [&](std::string_view name) { return rowNames.contains(name); });
        rowsRead += custody.rowsRead();
        for (const api::KeyHolder& holder : custody.holders()) {
            held.keys.append({holder, records.of(key->second, key->first)});
            held.keys.last().user = {user.id, user.name};
        }
    }
    return held;
}

} // namespace muster::site
