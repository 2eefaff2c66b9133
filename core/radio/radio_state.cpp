#include "radio/radio_state.h"

namespace muster::radio {
namespace {

template <typename Item, typename Predicate>
const Item* firstWhere(const std::vector<Item>& items, Predicate predicate)
{
    const auto found = std::ranges::find_if(items, predicate);
    return found == items.end() ? nullptr : &*found;
}

KeyUse useOnceSuperseded(Instant supersededAt, Instant now)
{
    return now < supersededAt + listeningGrace ? KeyUse::ListenOnly : KeyUse::Spent;
}

} // namespace

KeyUse GroupKey::useAt(Instant now) const
{
    if (expiry && now >= *expiry) {
        return KeyUse::Spent;
    }
    if (supersededAt) {
        return useOnceSuperseded(*supersededAt, now);
    }
    return activation && now < *activation ? KeyUse::Scheduled : KeyUse::Active;
}

KeyUse RegroupKey::useAt(Instant now) const
{
    return supersededAt ? useOnceSuperseded(*supersededAt, now) : KeyUse::Active;
}

const mikey::KeySet* RadioState::keySet(std::string_view uri, std::uint64_t periodNumber) const
{
    return firstWhere(keySets, [&](const auto& set) { return set.uri == uri && set.periodNumber == periodNumber; });
}

const JoinedGroup* RadioState::group(const GroupId& id) const
{
    return firstWhere(groups, [&](const JoinedGroup& joined) { return joined.id == id; });
}

const JoinedRegroup* RadioState::regroup(const GroupId& id) const
{
    return firstWhere(regroups, [&](const JoinedRegroup& joined) { return joined.id == id; });
}

const GroupKey* RadioState::groupKey(mikey::GmkId id) const
{
    return firstWhere(groupKeys, [&](const GroupKey& key) { return key.id == id; });
}

const GroupKey* RadioState::currentGmk(const GroupId& groupId, Instant now) const
{
    const auto activeSince = [](const GroupKey& key) { return key.activation.value_or(key.sealedAt); };
    const GroupKey* current = nullptr;
    for (const GroupKey& key : groupKeys) {
        if (key.group == groupId && key.useAt(now) == KeyUse::Active &&
            (current == nullptr || activeSince(key) >= activeSince(*current))) {
            current = &key;
        }
    }
    return current;
}

const RegroupKey* RadioState::currentRgk(const GroupId& regroupId) const
{
    return firstWhere(regroupKeys,
                      [&](const RegroupKey& key) { return key.regroup == regroupId && !key.supersededAt; });
}

} // namespace muster::radio
