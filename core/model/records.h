#pragma once

#include "base/clock.h"
#include "model/key_owner.h"
#include "model/reason.h"
#include "model/states.h"

#include <QList>
#include <QSet>

#include <array>
#include <optional>
#include <variant>

/// What a site remembers, secrets aside. A record's `rowId` is what `SiteState` finds it by.
namespace muster {

/// How wrong a radio's clock is taken to be at most. With a larger error it cannot authorise.
inline constexpr std::chrono::minutes clockTolerance{5};

struct User {
    /// Also the MCPTT ID.
    UserId id;
    QString name;
    /// Null where the user has no separate ID for the service.
    UserId mcvideoId;
    UserId mcdataId;
    bool mayRegroup = false;
    /// Since when. It keeps its memberships, and has no radio that is not void.
    std::optional<Instant> lockedOut;
    Dialect dialect = Dialect::Standard;
    /// For its radios that are not enrolled: a password at the site's issuer, and a TrK. Both are in the vault.
    bool hasPassword = false;
    bool hasTransportKeys = false;
    /// A handset that it once signed in on at the outside issuer is lost, and may still have its tokens.
    bool hadLostHandset = false;

    const UserId& idFor(Service service) const
    {
        const UserId& separate = service == Service::Mcvideo ? mcvideoId : service == Service::Mcdata ? mcdataId : id;
        return separate.isNull() ? id : separate;
    }
    bool operator==(const User&) const = default;
    auto rowId() const { return id; }
};

/// One device as one user has it. A handset that several users sign in on has a record for each, with one client ID.
struct Radio {
    RadioNumber number;
    UserId user;
    /// The `urn:uuid:` that names it to the token issuer and in SIP.
    QString clientId;
    Instant enrolled;
    /// Its credentials and TrK are void for good.
    bool isVoid = false;
    /// When it last came or went. Empty until it has authorised once; until then its features are unknown.
    std::optional<Instant> lastSeen;
    /// It declared that it can derive an RGK.
    bool knowsSeeds = false;
    /// It declared that it answers 200 only after it has opened and stored a key.
    bool confirms = false;
    /// It declared that it answers a radio check.
    bool answersChecks = false;
    Credential credential = Credential::Enrolment;
    /// A radio of the outside identity provider has asked to come in. It is void until an administrator lets it.
    bool awaitsApproval = false;
    /// When the user last took it into use, and whether the user has since logged off. Neither is set for an enrolled
    /// radio, which is its user's until it is void.
    std::optional<Instant> usedSince;
    bool signedOff = false;
    /// Its enrolment file has yet to be used, and runs out if it is not. The files of earlier releases never do.
    bool isUnused = false;
    /// It has shown a device secret, without which its enrolment file now gets no token.
    bool isBound = false;
    /// Its file was first used by something that bound no secret, so whoever binds one later is a second claimant.
    bool wasUsedUnbound = false;

    bool isEnrolled() const { return credential == Credential::Enrolment; }
    bool operator==(const Radio&) const = default;
    auto rowId() const { return number; }
};

inline constexpr std::chrono::seconds usualRotationInterval = std::chrono::days(30);

struct Group {
    GroupId id;
    QString name;
    /// In the order of `allServices`, and never empty. Keys are sealed to each member's ID for the first.
    QList<Service> services{Service::Mcptt};
    /// Kept for keying regroups, and not for calls.
    bool preconfigured = false;
    Affiliation affiliation = Affiliation::Implicit;
    bool rekeyOnJoin = false;
    /// Zero for never, and then its keys do not expire either.
    std::chrono::seconds rotationInterval = usualRotationInterval;
    /// Designated for emergencies: see `EmergencyMode`.
    bool emergencyGroup = false;
    /// These two never change. Only the draft format can split keys.
    GroupFormat format = GroupFormat::Standard;
    bool splitKeys = false;
    /// Its multicast signalling has a MuSiK of its own.
    bool segregated = false;
    CallSettings calls;

    bool operator==(const Group&) const = default;
    auto rowId() const { return id; }
};

struct Membership {
    GroupId group;
    UserId user;
    /// It may listen and not talk, and is never sent a floor key.
    bool receiveOnly = false;
    /// Its rank for the floor, up to `highestPriority`.
    int priority = 0;

    auto rowId() const { return std::pair(group, user); }
};

/// A regroup whose key rests on a preconfigured group's GMK, and of which this site tells the radios.
struct LocalRegroup {
    GroupId preconfigured;
    /// Its key is derived from that GMK and a seed. Otherwise it inherits the GMK as it is.
    bool isSeeded = true;
};

/// The same, but requested at an MC service server, which tells the radios.
struct UpstreamRegroup : LocalRegroup {
    QString server;
};

/// A regroup with a group document and GMKs of its own, which this site makes.
struct TemporaryGroup {};

/// A temporary group that a partner made, and whose keys that partner makes.
struct PartnerTemporaryGroup {
    /// The partner's domain.
    QString primary;
};

using RegroupKind = std::variant<LocalRegroup, UpstreamRegroup, TemporaryGroup, PartnerTemporaryGroup>;

/// Its members are those of its constituent groups, and its users.
struct Regroup {
    GroupId id;
    QString name;
    /// Empty in a user regroup.
    QList<GroupId> groups;
    QSet<UserId> users;
    RegroupKind kind;
    Service service = Service::Mcptt;
    Instant created;
    QString createdBy;
    /// An ended regroup is remembered until each radio that knew of it has been told.
    bool ended = false;

    /// This site's or a partner's.
    bool isTemporaryGroup() const { return onPreconfigured() == nullptr; }
    bool isKeyedByPartner() const { return std::holds_alternative<PartnerTemporaryGroup>(kind); }
    bool isUpstream() const { return std::holds_alternative<UpstreamRegroup>(kind); }
    /// What a local and an upstream regroup have in common. Null for a temporary group.
    const LocalRegroup* onPreconfigured() const
    {
        return isUpstream() ? &std::get<UpstreamRegroup>(kind) : std::get_if<LocalRegroup>(&kind);
    }
    Keying keying() const
    {
        return isTemporaryGroup()            ? Keying::TemporaryGroup
               : onPreconfigured()->isSeeded ? Keying::Seeded
                                             : Keying::Inherited;
    }
    /// Each of these three is empty for the kinds that have none.
    GroupId preconfigured() const { return isTemporaryGroup() ? GroupId() : onPreconfigured()->preconfigured; }
    QString primary() const { return isKeyedByPartner() ? std::get<PartnerTemporaryGroup>(kind).primary : QString(); }
    QString upstream() const { return isUpstream() ? std::get<UpstreamRegroup>(kind).server : QString(); }
    /// Whose GMKs its members need.
    const GroupId& keyGroup() const { return isTemporaryGroup() ? id : onPreconfigured()->preconfigured; }
    auto rowId() const { return id; }
};

struct Key {
    KeyNumber number;
    KeyOwner owner;
    KeyKind kind = KeyKind::Gmk;
    /// The GMK-ID, or the RGK's ID.
    quint32 id = 0;
    KeyState state = KeyState::Active;
    /// 1 for the owner's first key.
    int ordinal = 1;
    /// For a regroup, the preconfigured group's GMK that this key rests on.
    KeyNumber base;
    /// Lets people compare keys without seeing them.
    QString checkValue;
    Instant created;
    Instant activates;
    /// When it stopped being active.
    std::optional<Instant> ended;
    bool secretErased = false;
    /// When radios wipe it by themselves. A regroup's key has none of its own.
    std::optional<Instant> expires;
    /// Rises when the expiry changes. An answer about an earlier edition counts for nothing, since that radio would
    /// wipe the key at another time.
    int edition = 0;
    /// How many radio checks have been asked for, and when the last was.
    int checkRound = 0;
    std::optional<Instant> checkAsked;
    /// Only for a key that a partner made: somebody here may have it who should not.
    std::optional<Remedy> exposed;
    /// The activation that its messages state, in whole seconds. It never changes. Radios rank a group's keys by it, so
    /// it may differ from `activates`. Empty for a key that goes in no such message, or was stored without one.
    std::optional<Instant> dated;
    /// It is superseded and its overlap is over, so a radio that would keep it is owed its revocation.
    bool retired = false;

    Instant activation() const { return dated.value_or(std::chrono::floor<std::chrono::seconds>(activates)); }
    /// A message that carries it is a revocation.
    bool isRevokedOrRetired() const { return state == KeyState::Revoked || (state == KeyState::Superseded && retired); }
    /// It goes in a regroup notice. All other kinds are sealed in MIKEY messages.
    bool restsOnGmk() const { return kind == KeyKind::Seed || kind == KeyKind::Inherited; }
    /// Radios are given it.
    bool isLive() const { return state == KeyState::Scheduled || state == KeyState::Active; }
    /// It is neither revoked nor expired. For whether anybody may still talk with it, see `isInUse`.
    bool isLiveOrSuperseded() const { return isLive() || state == KeyState::Superseded; }
    auto rowId() const { return number; }
};

/// Exists from just before a key first leaves for a radio. A key that is owed and has no holding is pending.
struct Holding {
    /// In place of an edition: what the radio answered no longer counts, and it is sent the key again.
    static constexpr int outdated = -1;

    KeyNumber key;
    RadioNumber radio;
    HoldingState state = HoldingState::Sent;
    /// Why it was rejected.
    Reason reason;
    Instant firstSent;
    Instant since;
    /// How often it has been sent since the last answer.
    int tries = 0;
    /// Of the key, as it was last sent.
    int edition = 0;
    /// The last radio check that it answered, and how.
    int checkRound = 0;
    bool passedCheck = false;

    /// The radio has been told to drop the key.
    bool isBeingWithdrawn() const
    {
        return state == HoldingState::Withdrawing || state == HoldingState::Unproven ||
               state == HoldingState::Withdrawn;
    }
    /// Among those of its key.
    auto rowId() const { return radio; }
};

/// A key that left in a file, sealed to a user. Any of the user's radios may have loaded it, so it counts as sent to
/// each.
struct Export {
    KeyNumber key;
    UserId user;
    Instant time;

    /// Among those of its key.
    auto rowId() const { return user; }
};

/// A group or regroup is in emergency for as long as this exists.
struct Emergency {
    GroupId group;
    EmergencyMode mode = EmergencyMode::Secure;
    Instant since;
    QString declaredBy;
    /// For `Refused` and `Clear`: what failed, as a sentence.
    Reason cause;

    auto rowId() const { return group; }
};

/// A user's emergency alert in a group or regroup. It does not put the group in emergency (TS 24.379 clause 12.1).
struct Alert {
    GroupId group;
    UserId user;
    Instant since;

    auto rowId() const { return std::pair(group, user); }
};

/// A regroup that is ready to be started in one step. What it names may have been deleted since.
struct Plan {
    QString name;
    QList<GroupId> groups;
    QList<UserId> users;
    /// Null to take the best at the time.
    GroupId preconfigured;
    Keying keying = Keying::Seeded;

    auto rowId() const { return name.toCaseFolded(); }
};

/// Kept for good, and so it has the names as they were: it outlasts the user, the groups and the keys.
struct LockOut {
    UserId user;
    /// 1 for the user's first.
    int ordinal = 1;
    QString name;
    Instant time;
    QString madeBy;
    /// How many radios it made void.
    int radios = 0;
    std::optional<Instant> reinstated;
    QString reinstatedBy;

    auto rowId() const { return std::pair(user, ordinal); }
};

/// A key that a lock-out revoked, or that was revoked already and still in use.
struct LostKey {
    /// These two name the lock-out.
    UserId user;
    int ordinal = 1;
    KeyNumber number;
    KeyOwner owner;
    QString ownerName;
    KeyKind kind = KeyKind::Gmk;
    quint32 id = 0;
    /// Just before the lock-out.
    KeyState state = KeyState::Active;
    /// Nothing if the user could not have it, and it was revoked along with a key that the user could have.
    std::optional<ExposedBy> how;
    quint32 replacementId = 0;
    /// When the replacement took over, or was to. Nothing if the owner was left without a key.
    std::optional<Instant> replaced;
    /// The other members who were owed the replacement.
    int memberCount = 0;

    /// A key may stay in use after a lock-out, so several may list it.
    auto rowId() const { return std::tuple(number, user, ordinal); }
};

/// An operator who signs in with a password, whose hash is a secret.
struct Operator {
    QString name;
    Role role = Role::Viewer;
    bool disabled = false;
    Instant created;
    /// Rises with each new password, which ends the sign-ins that were made with the last.
    int passwordEdition = 1;

    bool operator==(const Operator&) const = default;
    auto rowId() const { return name.toCaseFolded(); }
};

/// Another security domain.
struct Partner {
    QString domain;
    /// The identity of its GMS, which signs for it.
    QString gms;
    /// All that is public of it, in the form of its offer file.
    QString card;
    QString fingerprint;
    Instant since;
    /// The SPK that this site signs with, and when it was made.
    quint32 spkId = 0;
    Instant spkSince;
    /// During a renewal, another that it accepts; otherwise zero.
    quint32 otherSpkId = 0;
    /// That other is the next one, and the partner has yet to take it.
    bool renewing = false;
    /// This site's groups that it may regroup.
    QSet<GroupId> shared;
    Dialect dialect = Dialect::Standard;
    /// Which copy of this site the partner is known to deal with.
    QString knownAt;

    auto rowId() const { return domain; }
};

/// A group that a partner lets this site regroup, as the partner last described it.
struct PartnerGroup {
    GroupId id;
    QString partner;
    QString name;
    int memberCount = 0;

    /// "East (example.net)"
    QString title() const { return name + " (" + partner + u')'; }
    bool operator==(const PartnerGroup&) const = default;
    auto rowId() const { return id; }
};

/// A partner's group in one of this site's temporary groups. It stands for the holdings of all its members.
struct Relay {
    GroupId regroup;
    GroupId group;
    QString partner;
    QString name;
    /// It has had no key from before this one.
    KeyNumber firstKey;
    /// `Pending`, `Sent`, `Relayed` or `Rejected`.
    HoldingState state = HoldingState::Pending;
    Reason reason;
    Instant since;
    /// What it has last answered for: see `Owed`.
    QList<KeyNumber> given;
    QList<KeyNumber> withdrawn;
    int editions = 0;

    QString title() const { return PartnerGroup{group, partner, name}.title(); }
    auto rowId() const { return std::pair(regroup, group); }
};

/// A multicast bearer. The site announces it, and does not run it.
struct MbmsBearer {
    QString name;
    /// Twelve hex digits.
    QString tmgi;
    /// MBMS service areas; at least one.
    QList<int> areas;
    QString address;
    int port = 0;
    /// The default MuSiK goes in its announcement, and needs no key download.
    bool carriesKey = false;

    bool operator==(const MbmsBearer&) const = default;
    auto rowId() const { return tmgi; }
};

/// What is public of an InterKMRec.
struct InterworkingRecord {
    UserId user;
    /// Both in hex. The second tells the user's records apart.
    QString secondaryId;
    QString primaryId;
    /// The client that it is associated with; zero for none.
    RadioNumber radio;
    /// `Pending`, `Sent` or `Confirmed`.
    HoldingState state = HoldingState::Pending;
    Instant since;

    auto rowId() const { return std::pair(user, secondaryId); }
};

/// There is one.
struct Policy {
    EmergencyPolicy emergency = EmergencyPolicy::Refuse;
    /// While the site is on hold, the time up to which it knows its past, such as the date of the backup that it was
    /// restored from. So long it serves no radio.
    std::optional<Instant> restoredFrom;
    /// How long a CSK and a MuSiK are used. Zero for ever.
    std::chrono::seconds cskInterval = std::chrono::days(1);
    std::chrono::seconds musikInterval = usualRotationInterval;
    /// The identity of the interworking function; empty if there is none.
    QString iwf;
    quint32 iwfSpkId = 0;
    /// Why it is on hold, as a sentence.
    Reason holdCause;
    /// Rises with each release from a hold. Evidence of what happened in an earlier epoch no longer counts.
    qint64 epoch = 0;
    std::optional<Instant> lastBackup;
    /// Rises when the KMS's master secrets, the token key or the TLS authority are replaced.
    int keysEdition = 0;
    /// No key up to this one may stay active: it was made before the site's secrets were last replaced with all keys.
    KeyNumber lastSpentKey;

    static int rowId() { return 1; }
};

/// One of the processes that serve the site. A site on SQLite has just the one.
struct Node {
    /// Of its HTTPS listener.
    QString url;
    QString sipHost;
    int sipPort = 0;
    /// Names the process that serves there. Zero while none does.
    qint32 run = 0;
    /// When it last started, or was found to have stopped.
    Instant since;
    /// The interworking function is connected to it.
    bool hasIwf = false;
    /// In hex, the public key of its process, by which it is given a new site key.
    QString boxKey;

    bool isRunning() const { return run != 0; }
    auto rowId() const { return url; }
};

/// A radio is connected and authorised for as long as this exists.
struct RadioConnection {
    RadioNumber radio;
    /// That of the node which has its connection.
    qint32 run = 0;
    /// The groups whose keys it subscribes to.
    QSet<GroupId> groups;
    /// When it last uploaded a CSK for each of `allServices`.
    std::array<std::optional<Instant>, allServices.size()> cskUploads;
    /// The groups that it is affiliated to, in any service.
    QSet<GroupId> affiliations;

    std::optional<Instant> cskUpload(Service service) const { return cskUploads[static_cast<std::size_t>(service)]; }
    auto rowId() const { return radio; }
};

/// How the last exchange with a partner went. Only a site that is served has any.
struct PartnerContact {
    QString domain;
    /// Empty if it went well.
    Reason trouble;
    /// Since when it has gone well, or badly.
    Instant since;

    bool isUp() const { return trouble.isEmpty(); }
    auto rowId() const { return domain; }
};

/// An operator's sign-in. Of its token only the hash is kept.
struct ConsoleSignIn {
    QString tokenHash;
    QString name;
    int passwordEdition = 0;
    QString workstationName;
    QString workstationAddress;
    /// It may lag by some seconds.
    Instant lastUsed;

    auto rowId() const { return tokenHash; }
};

/// How the site works with one outside system: see `site/ledger/stored_settings.h`.
struct Setting {
    QString name;
    QString json;

    auto rowId() const { return name; }
};

/// How far a radio has got since power-on, and why it was last turned away.
struct StartUp {
    UserId user;
    /// Empty for a handset that has yet to name itself.
    QString clientId;
    /// The farthest step that it has passed.
    std::optional<StartUpStep> reached;
    Instant time;
    /// The step at which it was last refused. The fields after it are about that refusal.
    std::optional<StartUpStep> refusedAt;
    Instant refusalTime;
    QString cause;
    QString remedy;
    /// The dialect that the form of the refused request points to.
    std::optional<Dialect> dialect;

    auto rowId() const { return std::pair(user, clientId); }
};

/// A user's sign-in at the site's own issuer. Its client holds one secret at a time: first the authorisation code,
/// and then each refresh token in turn.
struct UserSignIn {
    QString id;
    UserId user;
    /// The OAuth `client_id`, which names the app and not the device.
    QString oauthClient;
    QStringList scopes;
    /// Of the authentication request, for when the code is redeemed.
    QString redirectUri;
    QString codeChallenge;
    QString nonce;
    Instant since;
    /// Of the present secret, and when that runs out.
    QString secretHash;
    Instant expires;
    bool isRedeemed = false;
    /// It is kept for a while, so that a handset which goes on using it can be shown as turned away.
    bool isEnded = false;
    /// The device that it is on. Empty until it has authorised.
    QString clientId;

    bool isGoodAt(Instant now) const { return !isEnded && now < expires && since < now + clockTolerance; }
    auto rowId() const { return id; }
};

/// A sign that somebody else may be listening as this member. It stays until an operator dismisses it.
struct Alarm {
    UserId user;
    AlarmKind kind = AlarmKind::TwoClaimants;
    Instant since;
    /// Where the second claimant came from; or who enrolled the further radio, or its client ID if it signed in.
    QString source;

    auto rowId() const { return std::pair(user, kind); }
};

/// Each kind refers only to those before it. A new kind goes last, since the replication log and the custody record
/// name them by position.
using Record =
    std::variant<User, Radio, Group, Membership, Regroup, Key, Holding, Export, Emergency, Alert, Plan, LockOut,
                 LostKey, Operator, Partner, PartnerGroup, Relay, MbmsBearer, InterworkingRecord, Policy, Node,
                 RadioConnection, PartnerContact, ConsoleSignIn, Setting, StartUp, UserSignIn, Alarm>;

/// One record added, changed or erased.
struct Edit {
    std::optional<Record> before;
    std::optional<Record> after;
    /// Of the change that made it. Not set for an edit that another node made.
    Instant time;

    const Record& record() const { return after ? *after : *before; }
};

/// Eight lower-case hex digits.
inline QString keyIdText(quint32 id)
{
    return QString::number(id, 16).rightJustified(8, u'0');
}

/// Whether the edit is to a record of one of these kinds.
template <typename... Kinds>
bool isOneOf(const Edit& edit)
{
    return (std::holds_alternative<Kinds>(edit.record()) || ...);
}

} // namespace muster
