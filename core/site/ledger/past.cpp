#include "site/ledger/past.h"

#include "model/membership.h"
#include "site/ledger/custody_rows.h"

#include <unordered_set>

namespace muster::site {
namespace {

/// Puts together the part of a past state that one group's status depends on. Most rows of the large subjects are
/// about others, and are passed over by their names alone.
class PastStateReader {
public:
    PastStateReader(const store::CustodyLog& log, qint64 entry) : m_log(log), m_entry(entry) {}

    SiteState read(const GroupId& id, bool wasServed) &&
    {
        load(custody::makeUpOf(id));
        const Regroup* regroup = m_state.regroup(id);
        for (const GroupId& constituent : regroup != nullptr ? regroup->groups : QList<GroupId>()) {
            load(custody::makeUpOf(constituent));
        }
        loadMembers(id);
        loadRadios();
        if (wasServed) {
            loadWhoWasOnline();
        }
        load(custody::keysOf(id));
        if (regroup != nullptr && !regroup->isTemporaryGroup()) {
            load(custody::makeUpOf(regroup->preconfigured()),
                 [this](std::string_view name) { return name == "g" || m_members.contains(name.substr(1)); });
            load(custody::keysOf(regroup->preconfigured()));
        }
        const bool hasKey = m_state.activeKey(id) != nullptr;
        for (const Key* key : m_state.keysOf(id)) {
            if (key->state == (hasKey ? KeyState::Active : KeyState::Revoked)) {
                loadHolders(key->number);
            }
            if (key->state == KeyState::Active && key->restsOnGmk()) {
                loadHolders(key->base);
            }
        }
        return std::move(m_state);
    }

private:
    void load(const std::string& subject, const std::function<bool(std::string_view)>& isWanted = {})
    {
        const store::CustodyRows rows = m_log.read(subject, m_entry);
        for (const store::CustodyRow& row : rows.latest(isWanted)) {
            m_state.put(store::unpackRecord(row.value));
        }
    }

    void loadMembers(const GroupId& id)
    {
        for (const UserId& member : membersOfEither(m_state, id)) {
            m_memberIds.push_back(member.utf8());
        }
        m_members.insert(m_memberIds.begin(), m_memberIds.end());
        load(custody::users, [this](std::string_view name) {
            return name == "p" || (name.starts_with('u') && m_members.contains(name.substr(1)));
        });
    }

    // Whether a handset counts for a member also depends on who else has signed in on it.
    void loadRadios()
    {
        const auto userAndHandset = [](std::string_view name) {
            name.remove_prefix(name.find(' ') + 1);
            const std::size_t space = name.find(' ');
            return std::pair(name.substr(0, space), name.substr(space + 1));
        };
        const store::CustodyRows rows = m_log.read(custody::radios, m_entry);
        std::unordered_set<std::string_view> handsets;
        for (const store::CustodyRow& row : rows.versions()) {
            if (const auto [user, handset] = userAndHandset(row.name); !handset.empty() && m_members.contains(user)) {
                handsets.insert(handset);
            }
        }
        for (const store::CustodyRow& row : rows.latest([&](std::string_view name) {
                 const auto [user, handset] = userAndHandset(name);
                 return m_members.contains(user) || handsets.contains(handset);
             })) {
            m_state.put(store::unpackRecord(row.value));
        }
    }

    bool namesKnownRadio(std::string_view name) const
    {
        return m_state.radio({custody::numberIn(name.substr(1))}) != nullptr;
    }

    void loadWhoWasOnline()
    {
        const store::CustodyRows rows = m_log.read(custody::online, m_entry);
        for (const store::CustodyRow& row :
             rows.latest([this](std::string_view name) { return name.starts_with('p') || namesKnownRadio(name); })) {
            m_state.put(row.name.starts_with('p') ? store::unpackRecord(row.value)
                                                  : RadioConnection{{custody::numberIn(row.name.substr(1))}});
        }
    }

    void loadHolders(KeyNumber key)
    {
        load(custody::holdersOf(key), [this](std::string_view name) {
            return name.starts_with('e') || (name.starts_with('h') && namesKnownRadio(name));
        });
    }

    const store::CustodyLog& m_log;
    qint64 m_entry;
    SiteState m_state;
    std::vector<std::string> m_memberIds;
    std::unordered_set<std::string_view> m_members;
};

// The GroupKeyStatus of a damaged record would follow references that lead nowhere.
void requireWhole(const SiteState& state, const GroupId& id)
{
    const Key* key = state.activeKey(id);
    if ((key != nullptr && key->restsOnGmk() && state.key(key->base) == nullptr) ||
        std::ranges::any_of(membersOfEither(state, id), [&](const UserId& user) { return !state.user(user); })) {
        store::failAsDamagedCustody();
    }
}

} // namespace

std::optional<Instant> Past::beginningAfterGaps() const
{
    const store::CustodyRows rows = m_log.read(custody::beginning);
    return rows.versions().empty() ? std::nullopt : m_log.timeOf(1);
}

GroupId Past::groupNamed(const QString& name, qint64 entry) const
{
    const store::CustodyRows rows = m_log.read(custody::groupsNamed(name), entry);
    return rows.versions().empty() ? GroupId() : GroupId::stored(custody::textOf(rows.versions().back().name));
}

QList<std::pair<GroupId, QString>> Past::groupsNamedLike(const QString& start, int limit) const
{
    QList<std::pair<GroupId, QString>> groups;
    for (const std::string& subject : m_log.subjectsStartingWith(custody::groupsNamed(start), limit)) {
        if (const store::CustodyRows rows = m_log.read(subject); !rows.versions().empty()) {
            const store::CustodyRow& last = rows.versions().back();
            groups.emplace_back(GroupId::stored(custody::textOf(last.name)), custody::textOf(last.value));
        }
    }
    return groups;
}

QList<Lifetime> Past::lifetimesOf(const GroupId& id) const
{
    QList<Lifetime> lifetimes;
    const store::CustodyRows rows = m_log.read(custody::makeUpOf(id));
    for (const store::CustodyRow& row : rows.versions()) {
        if (row.name != "g") {
            continue;
        }
        const Record record = row.value.empty() ? Record() : store::unpackRecord(row.value);
        const auto* group = std::get_if<Group>(&record);
        const auto* regroup = std::get_if<Regroup>(&record);
        const bool exists = group != nullptr || (regroup != nullptr && !regroup->ended);
        // A regroup that had ended before the record began has a lifetime of no length.
        if (lifetimes.isEmpty() || (exists && lifetimes.last().end)) {
            lifetimes.append(Lifetime{row.entry});
        }
        Lifetime& last = lifetimes.last();
        last.name = group != nullptr ? group->name : regroup != nullptr ? regroup->name : last.name;
        if (!exists && !last.end) {
            last.end = row.entry;
        }
    }
    return lifetimes;
}

QString Past::nameOf(const SiteState& state, const KeyOwner& owner) const
{
    const GroupId id = owner.group();
    const bool isGone = !id.isNull() && state.group(id) == nullptr && state.regroup(id) == nullptr;
    const QList<Lifetime> lifetimes = isGone ? lifetimesOf(id) : QList<Lifetime>();
    return lifetimes.isEmpty() ? state.nameOf(owner) : lifetimes.last().name;
}

QList<Key> Past::keysOf(const KeyOwner& owner) const
{
    const store::CustodyRows rows = m_log.read(custody::keysOf(owner));
    std::map<qint64, std::string_view> lastVersions;
    for (const store::CustodyRow& row : rows.versions()) {
        if (!row.value.empty()) {
            lastVersions[custody::numberIn(row.name)] = row.value;
        }
    }
    QList<Key> keys;
    for (const auto& [number, value] : lastVersions) {
        keys.append(custody::recordIn<Key>(value));
    }
    return keys;
}

std::optional<Key> Past::keyWithId(quint32 id) const
{
    const store::CustodyRows rows = m_log.read(custody::keysWithId(id));
    if (rows.versions().empty()) {
        return std::nullopt;
    }
    const Key made = custody::recordIn<Key>(rows.versions().back().value);
    const QList<Key> keys = keysOf(made.owner);
    const auto last = std::ranges::find(keys, made.number, &Key::number);
    return last != keys.end() ? *last : made;
}

SiteState Past::siteAround(const GroupId& id, qint64 entry, Instant time) const
{
    const bool wasServed = time - m_log.timeOf(entry).value_or(Instant()) <= custody::longestSilence;
    SiteState state = PastStateReader(m_log, entry).read(id, wasServed);
    requireWhole(state, id);
    return state;
}

} // namespace muster::site
