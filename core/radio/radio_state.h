#pragma once

#include "mikey/key_set.h"
#include "mikey/keys.h"
#include "model/ids.h"
#include "model/service.h"

#include <optional>
#include <set>
#include <vector>

namespace muster::radio {

/// How long a radio still listens with a key that has been replaced.
inline constexpr std::chrono::minutes listeningGrace{10};

enum class KeyUse {
    Scheduled, ///< Its activation time is still to come
    Active,
    ListenOnly, ///< Superseded, less than `listeningGrace` ago
    Spent,      ///< Expired, or superseded longer ago. It is about to be wiped
};

/// A group in the user's profiles.
struct JoinedGroup {
    GroupId id;
    QString name;
    /// At least one, in the order of `allServices`.
    std::vector<Service> services;

    bool operator==(const JoinedGroup&) const = default;
};

struct GroupKey {
    GroupId group;
    mikey::GmkId id;
    mikey::Gmk key;
    mikey::Rand rand{};
    /// An I_MESSAGE that brought it, and the time in that message.
    Bytes message;
    Instant sealedAt;
    std::optional<Instant> activation;
    std::optional<Instant> expiry;
    std::optional<Instant> supersededAt;

    KeyUse useAt(Instant now) const;
    bool operator==(const GroupKey&) const = default;
};

struct JoinedRegroup {
    GroupId id;
    QString name;
    GroupId preconfiguredGroup;
    /// Otherwise it inherits the preconfigured group's GMK. A seeded regroup has no key once that GMK is revoked.
    bool seeded = false;

    bool operator==(const JoinedRegroup&) const = default;
};

struct RegroupKey {
    GroupId regroup;
    mikey::RgkId id;
    mikey::Rgk key;
    mikey::RgkSeed seed;
    /// These three are of the GMK that it was derived from.
    GroupId preconfiguredGroup;
    mikey::GmkId gmkId;
    mikey::Rand rand{};
    std::optional<Instant> supersededAt;

    KeyUse useAt(Instant now) const;
    bool operator==(const RegroupKey&) const = default;
};

/// All that a radio keeps between runs. Before first contact it is empty. The lookups give null for nothing.
struct RadioState {
    std::optional<mikey::KmsCertificate> kms;
    std::vector<mikey::KeySet> keySets;
    std::vector<JoinedGroup> groups;
    std::vector<GroupKey> groupKeys;
    std::vector<JoinedRegroup> regroups;
    std::vector<RegroupKey> regroupKeys;
    std::set<mikey::GmkId> revoked;

    const mikey::KeySet* keySet(std::string_view uri, std::uint64_t periodNumber) const;
    const JoinedGroup* group(const GroupId& id) const;
    const JoinedRegroup* regroup(const GroupId& id) const;
    /// Whatever its use.
    const GroupKey* groupKey(mikey::GmkId id) const;

    /// The GMK to talk with: of the group's active ones, that which was activated last.
    const GroupKey* currentGmk(const GroupId& groupId, Instant now) const;
    /// The RGK to talk with in a seeded regroup.
    const RegroupKey* currentRgk(const GroupId& regroupId) const;

    bool operator==(const RadioState&) const = default;
};

} // namespace muster::radio
