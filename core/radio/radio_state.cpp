#include "radio/radio_state.h"

#include "base/attempt.h"

namespace muster::radio {
namespace {

using mikey::DraftPurpose;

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

KeyUse useGiven(const GroupKey& key, std::optional<Instant> supersededAt, Instant now)
{
    if (key.expiry && now >= *key.expiry) {
        return KeyUse::Spent;
    }
    if (supersededAt) {
        return useOnceSuperseded(*supersededAt, now);
    }
    return key.activation && now < *key.activation ? KeyUse::Scheduled : KeyUse::Active;
}

// The times of sealing say nothing here, since the earlier key may have been sent again after its successor's moment.
bool takesOverFrom(const GroupKey& successor, const GroupKey& earlier)
{
    return successor.group == earlier.group && successor.activation && !successor.supersededAt &&
           earlier.activation < successor.activation &&
           (successor.serves(earlier.purpose()) || earlier.serves(successor.purpose()));
}

// Should a GMS list several keys as active, the newest is used.
const GroupKey* currentKey(const RadioState& state, const GroupId& group, DraftPurpose purpose, Instant now)
{
    const GroupKey* current = nullptr;
    for (const GroupKey& key : state.groupKeys) {
        if (key.group == group && key.serves(purpose) && state.useOf(key, now) == KeyUse::Active &&
            (current == nullptr || key.sealedAt >= current->sealedAt)) {
            current = &key;
        }
    }
    return current;
}

} // namespace

bool GroupKey::serves(DraftPurpose wanted) const
{
    return purpose() == wanted || (purpose() == DraftPurpose::All && wanted != DraftPurpose::PrivateCall);
}

KeyUse GroupKey::useAt(Instant now) const
{
    return useGiven(*this, supersededAt, now);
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

const RegroupKey* RadioState::regroupKey(mikey::RgkId id) const
{
    return firstWhere(regroupKeys, [&](const RegroupKey& key) { return key.id == id; });
}

std::optional<Instant> RadioState::supersessionOf(const GroupKey& key, Instant now) const
{
    if (key.supersededAt) {
        return key.supersededAt;
    }
    std::optional<Instant> first;
    for (const GroupKey& other : groupKeys) {
        if (takesOverFrom(other, key) && *other.activation <= first.value_or(now)) {
            first = other.activation;
        }
    }
    return first;
}

KeyUse RadioState::useOf(const GroupKey& key, Instant now) const
{
    return useGiven(key, supersessionOf(key, now), now);
}

const GroupKey* RadioState::currentGmk(const GroupId& groupId, Instant now) const
{
    return currentKey(*this, groupId, DraftPurpose::SrtpOnly, now);
}

const GroupKey* RadioState::currentFloorKey(const GroupId& groupId, Instant now) const
{
    return currentKey(*this, groupId, DraftPurpose::SrtcpOnly, now);
}

const RegroupKey* RadioState::currentRgk(const GroupId& regroupId) const
{
    return firstWhere(regroupKeys,
                      [&](const RegroupKey& key) { return key.regroup == regroupId && !key.supersededAt; });
}

const Musik* RadioState::musik(mikey::KeyId id) const
{
    return firstWhere(musiks, [&](const Musik& key) { return key.id == id; });
}

bool RadioState::isSpent(const Musik& key, Instant now) const
{
    const auto tookOver = [&](const Musik& other) {
        const bool isLater = other.starts != key.starts ? other.starts > key.starts : &other > musik(key.id);
        return other.group == key.group && isLater && useOnceSuperseded(other.starts, now) == KeyUse::Spent;
    };
    return now >= key.expiry.value_or(Instant::max()) || std::ranges::any_of(musiks, tookOver);
}

QString nameOfPurpose(const GroupKey& key)
{
    switch (key.purpose()) {
    case DraftPurpose::All: return "all";
    case DraftPurpose::SrtpOnly: return "media";
    case DraftPurpose::SrtcpOnly: return "floor";
    case DraftPurpose::PrivateCall: return "private-call";
    }
    return "unknown";
}

bool isCalled(const GroupId& id, const QString& name, const QString& text)
{
    const auto folded = [](const QString& words) {
        return words.normalized(QString::NormalizationForm_KC).simplified().toCaseFolded();
    };
    if (!name.isEmpty() && folded(name) == folded(text)) {
        return true;
    }
    const auto parsed = attempt([&] { return GroupId::parse(text, id.host()); });
    return parsed.ok() && parsed.value() == id;
}

} // namespace muster::radio
