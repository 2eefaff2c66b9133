#include "model/exposure.h"

#include "model/key_use.h"
#include "model/membership.h"
#include "model/radio_use.h"

namespace muster {
namespace {

std::map<KeyNumber, ExposedBy> keysThatReached(const SiteState& state, const UserId& user, const auto& counts)
{
    std::map<KeyNumber, ExposedBy> exposed;
    for (const KeyNumber key : state.keysExportedTo(user)) {
        exposed[key] = ExposedBy::Exported;
    }
    QList<RadioNumber> radios = state.radiosOf(user);
    std::ranges::transform(earlierUsesOfHandsets(state, user), std::back_inserter(radios), &Radio::number);
    for (const RadioNumber radio : std::as_const(radios)) {
        for (const KeyNumber key : state.keysSentTo(radio)) {
            exposed[key] = ExposedBy::Sent;
        }
    }
    // The notice of an inherited key tells nothing: only the GMK counts. A CSK ends with its connection.
    std::erase_if(exposed, [&](const auto& entry) {
        const Key& key = *state.key(entry.first);
        return key.kind == KeyKind::Inherited || key.kind == KeyKind::Csk || !counts(key);
    });
    for (const auto& [id, regroup] : state.regroups()) {
        for (const Key* key : state.keysOf(id)) {
            if (key->kind == KeyKind::Inherited && exposed.contains(key->base) && counts(*key)) {
                exposed[key->number] = ExposedBy::Derived;
            }
        }
    }
    return exposed;
}

} // namespace

void Exposure::add(const Regroup& regroup)
{
    if (regroup.isTemporaryGroup()) {
        groups.insert(regroup.id);
    } else {
        regroups.insert(regroup.id);
    }
}

void Exposure::unite(const Exposure& other)
{
    groups.unite(other.groups);
    regroups.unite(other.regroups);
}

Exposure exposureThrough(const SiteState& state, const GroupId& group)
{
    Exposure exposure{.groups = {group}};
    if (const Regroup* regroup = state.regroupHolding(group)) {
        exposure.add(*regroup);
    }
    if (state.group(group)->segregated) {
        exposure.groups.insert(KeyOwner::musikOf(group));
    }
    return exposure;
}

Exposure exposureByMembership(const SiteState& state, const UserId& user)
{
    Exposure exposure;
    for (const GroupId& group : state.groupsOf(user)) {
        exposure.unite(exposureThrough(state, group));
    }
    for (const Regroup* regroup : regroupsOf(state, user)) {
        exposure.add(*regroup);
    }
    if (!state.bearers().empty()) {
        exposure.groups.insert(KeyOwner::defaultMusik());
    }
    return exposure;
}

std::map<KeyNumber, ExposedBy> keysExposedTo(const SiteState& state, const UserId& user, Instant now)
{
    return keysThatReached(state, user, [&](const Key& key) { return isInUse(state, key, now); });
}

Exposure exposureOf(const SiteState& state, const UserId& user, Instant now)
{
    Exposure exposure;
    const auto isToBeRevoked = [&](const Key& key) { return key.isLiveOrSuperseded() && isInUse(state, key, now); };
    for (const auto& [number, how] : keysThatReached(state, user, isToBeRevoked)) {
        const Key& key = *state.key(number);
        if (key.restsOnGmk()) {
            // Radios wipe an RGK when they are sent the revocation of a GMK.
            exposure.regroups.insert(key.owner.group());
            exposure.groups.insert(state.regroup(key.owner.group())->preconfigured());
        } else {
            exposure.groups.insert(key.owner);
        }
    }
    return exposure;
}

} // namespace muster
