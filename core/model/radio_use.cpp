#include "model/radio_use.h"

#include <algorithm>

namespace muster {
namespace {

bool wasTakenAfter(const Radio& later, const Radio& earlier)
{
    return later.usedSince && std::tie(later.usedSince, later.number) > std::tie(earlier.usedSince, earlier.number);
}

bool hasChangedHands(const SiteState& state, const Radio& radio)
{
    return std::ranges::any_of(state.radiosWithClientId(radio.clientId),
                               [&](const Radio* other) { return wasTakenAfter(*other, radio); });
}

} // namespace

bool isInUse(const SiteState& state, const Radio& radio)
{
    if (radio.isVoid || radio.isEnrolled() || state.radioConnection(radio.number) != nullptr) {
        return !radio.isVoid;
    }
    return radio.usedSince && !radio.signedOff && !hasChangedHands(state, radio) &&
           std::ranges::none_of(state.radiosOf(radio.user),
                                [&](RadioNumber other) { return wasTakenAfter(*state.radio(other), radio); });
}

QList<const Radio*> radiosInUse(const SiteState& state, const UserId& user)
{
    QList<const Radio*> radios;
    for (const RadioNumber number : state.radiosOf(user)) {
        if (const Radio* radio = state.radio(number); isInUse(state, *radio)) {
            radios.append(radio);
        }
    }
    return radios;
}

bool hasRunOut(const Radio& radio, Instant now)
{
    return radio.isUnused && now >= radio.enrolled + lifeOfUnusedEnrolment;
}

bool hasRadio(const SiteState& state, const UserId& user, Instant now, RadioNumber apartFrom)
{
    return std::ranges::any_of(radiosInUse(state, user), [&](const Radio* radio) {
        return radio->number != apartFrom && !hasRunOut(*radio, now);
    });
}

QList<const Radio*> earlierUsesOfHandsets(const SiteState& state, const UserId& user)
{
    QList<const Radio*> earlier;
    for (const RadioNumber number : state.radiosOf(user)) {
        if (const Radio& own = *state.radio(number); own.usedSince && !hasChangedHands(state, own)) {
            earlier += state.radiosWithClientId(own.clientId);
        }
    }
    earlier.removeIf([&user](const Radio* radio) { return radio->user == user; });
    return earlier;
}

bool isAffiliated(const SiteState& state, const UserId& user, const GroupId& id)
{
    const Regroup* regroup = state.liveRegroup(id);
    return std::ranges::any_of(state.radiosOf(user), [&](RadioNumber radio) {
        const RadioConnection* connected = state.radioConnection(radio);
        const auto has = [connected](const GroupId& group) { return connected->affiliations.contains(group); };
        return connected != nullptr && (has(id) || (regroup != nullptr && (regroup->users.contains(user) ||
                                                                           std::ranges::any_of(regroup->groups, has))));
    });
}

} // namespace muster
