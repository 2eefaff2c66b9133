#pragma once

#include "documents/files/enrolment.h"
#include "documents/files/interworking.h"
#include "documents/sip/mbms.h"
#include "media/signalling.h"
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
    Spent,      ///< Expired, or superseded longer ago
};

/// A group in the user's profiles.
struct JoinedGroup {
    GroupId id;
    QString name;
    /// At least one, in the order of `allServices`.
    std::vector<Service> services;
    /// It subscribes only to such groups. Affiliation lasts until the group is left.
    bool affiliated = true;
    /// These two are from the group's document.
    bool receiveOnly = false;
    bool inClear = false;
    /// The profiles no longer list it. It is kept only until the call in progress ends.
    bool leaving = false;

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
    /// Dropped once it has taken over at the site too, so that no clock can undo that.
    std::optional<Instant> activation;
    std::optional<Instant> expiry;
    std::optional<Instant> supersededAt;

    /// Outside the draft format it is always `All`.
    mikey::DraftPurpose purpose() const { return static_cast<mikey::DraftPurpose>(id.tag()); }
    bool serves(mikey::DraftPurpose wanted) const;
    /// Judged from this key alone. `RadioState::useOf` also sees a successor that has yet to be recorded as active.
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

struct Musik : media::SignallingKey {
    /// Null for the default.
    GroupId group;
    /// When it takes over, or took over, from the one before it.
    Instant starts;
    std::optional<Instant> expiry;

    bool operator==(const Musik&) const = default;
};

/// All that a radio keeps between runs. Before first contact it is empty. The lookups give null for nothing.
struct RadioState {
    std::optional<mikey::KmsCertificate> kms;
    std::vector<mikey::KeySet> keySets;
    std::vector<JoinedGroup> groups;
    std::vector<GroupKey> groupKeys;
    std::vector<JoinedRegroup> regroups;
    std::vector<RegroupKey> regroupKeys;
    /// Of GMKs and MuSiKs.
    std::set<mikey::GmkId> revoked;
    /// In the order in which they came.
    std::vector<Musik> musiks;
    /// Those announced on the last connection.
    std::vector<documents::Announcement> bearers;
    std::optional<documents::InterKmRec> interKmRec;
    /// The last few InterSD payloads, oldest first.
    std::vector<Bytes> interSd;
    /// The site's addresses, as it last gave them.
    std::vector<documents::Enrolment::Node> nodes;
    /// The site's TLS authority as PEM, once that is no longer the one in the enrolment file.
    std::string authority;
    /// The site's latest word on how far its history goes.
    std::string evidence;

    const mikey::KeySet* keySet(std::string_view uri, std::uint64_t periodNumber) const;
    const JoinedGroup* group(const GroupId& id) const;
    const JoinedRegroup* regroup(const GroupId& id) const;
    /// Keys in every state of use.
    const GroupKey* groupKey(mikey::GmkId id) const;
    const RegroupKey* regroupKey(mikey::RgkId id) const;

    /// When the key was superseded: by a notification, or by another key's activation up to now.
    std::optional<Instant> supersessionOf(const GroupKey& key, Instant now) const;
    KeyUse useOf(const GroupKey& key, Instant now) const;

    /// The GMK to talk with. With split keys it is that for media.
    const GroupKey* currentGmk(const GroupId& groupId, Instant now) const;
    /// The GMK for floor control. Unless keys are split, it is the same.
    const GroupKey* currentFloorKey(const GroupId& groupId, Instant now) const;
    /// The RGK to talk with in a seeded regroup.
    const RegroupKey* currentRgk(const GroupId& regroupId) const;

    const Musik* musik(mikey::KeyId id) const;
    /// It has expired, or another took over from it more than `listeningGrace` ago.
    bool isSpent(const Musik& key, Instant now) const;

    bool operator==(const RadioState&) const = default;
};

/// "all", "media", "floor" or "private-call".
QString nameOfPurpose(const GroupKey& key);

/// Whether a person means that group or regroup by the text: its name in any case, or its MC ID, whole or in short.
bool isCalled(const GroupId& id, const QString& name, const QString& text);

} // namespace muster::radio
