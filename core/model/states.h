#pragma once

#include "model/names.h"

#include <array>

namespace muster {

/// One radio's relation to one key, worst first. `Unproven` stands for `Withdrawn` where the radio's 200 proves
/// nothing.
enum class HoldingState { Rejected, Withdrawing, Unproven, Pending, Withdrawn, Sent, Relayed, Acknowledged, Confirmed };

inline EnumNames namesOf(HoldingState /*unused*/)
{
    static constexpr std::array names{"rejected", "withdrawing", "unproven",     "pending",  "withdrawn",
                                      "sent",     "relayed",     "acknowledged", "confirmed"};
    return names;
}

/// How many members are in each state.
struct Tally {
    std::array<int, static_cast<std::size_t>(HoldingState::Confirmed) + 1> counts{};

    int& operator[](HoldingState state) { return counts[static_cast<std::size_t>(state)]; }
    int operator[](HoldingState state) const { return counts[static_cast<std::size_t>(state)]; }
    bool operator==(const Tally&) const = default;
};

enum class AlarmKind { TwoClaimants, FurtherRadio };

inline EnumNames namesOf(AlarmKind /*unused*/)
{
    static constexpr std::array names{"two-claimants", "further-radio"};
    return names;
}

enum class KeyState { Scheduled, Active, Superseded, Expired, Revoked };

inline EnumNames namesOf(KeyState /*unused*/)
{
    static constexpr std::array names{"scheduled", "active", "superseded", "expired", "revoked"};
    return names;
}

enum class KeyKind {
    Gmk,
    /// The RGK-SEED of a seeded regroup. Its ID is the RGK's.
    Seed,
    /// The notice that a regroup uses its preconfigured group's GMK. It has that GMK's ID and no secret of its own.
    Inherited,
    /// With split keys, the GMK for floor control. The group's `Gmk` is then for media alone.
    Floor,
    /// For multicast signalling. It has the life of a GMK.
    Musik,
    /// One that the site downloads to one radio for one service. Those that radios upload are not on record.
    Csk,
};

inline EnumNames namesOf(KeyKind /*unused*/)
{
    static constexpr std::array names{"gmk", "seed", "inherited", "floor", "musik", "csk"};
    return names;
}

/// How a user may have come by a key.
enum class ExposedBy { Sent, Exported, Derived };

inline EnumNames namesOf(ExposedBy /*unused*/)
{
    static constexpr std::array names{"sent", "exported", "derived"};
    return names;
}

/// What a site asks of the partner that keys a regroup, when somebody has a key who should not.
enum class Remedy { Replace, Revoke };

inline EnumNames namesOf(Remedy /*unused*/)
{
    static constexpr std::array names{"replace", "revoke"};
    return names;
}

enum class Keying {
    Seeded,
    Inherited,
    /// It has a group document and GMKs of its own.
    TemporaryGroup,
};

inline EnumNames namesOf(Keying /*unused*/)
{
    static constexpr std::array names{"seeded", "inherited", "own"};
    return names;
}

/// Whether a member's radio subscribes to a group by itself, or only once its user asks.
enum class Affiliation { Implicit, Explicit };

inline EnumNames namesOf(Affiliation /*unused*/)
{
    static constexpr std::array names{"implicit", "explicit"};
    return names;
}

enum class GroupFormat {
    /// TS 33.180 as published.
    Standard,
    /// The Vendor ID extension, its purpose tags, and revocation by an all-zero key.
    Draft,
};

inline EnumNames namesOf(GroupFormat /*unused*/)
{
    static constexpr std::array names{"standard", "draft"};
    return names;
}

enum class EmergencyMode {
    /// A designated emergency group waits for its connected members to take the key.
    Securing,
    Secure,
    /// A connected member lacks the key, and the group may not go clear for it. That member cannot hear.
    Refused,
    /// A connected member could not take the key, so the group talks unencrypted until the emergency ends.
    Clear,
};

inline EnumNames namesOf(EmergencyMode /*unused*/)
{
    static constexpr std::array names{"securing", "secure", "refused", "clear"};
    return names;
}

/// What a designated emergency group does when it cannot be secured.
enum class EmergencyPolicy { Refuse, Clear };

inline EnumNames namesOf(EmergencyPolicy /*unused*/)
{
    static constexpr std::array names{"refuse", "clear"};
    return names;
}

/// Of a radio check, worst first.
enum class CheckResult { Failed, Waiting, Unchecked, Passed };

inline EnumNames namesOf(CheckResult /*unused*/)
{
    static constexpr std::array names{"failed", "waiting", "unchecked", "passed"};
    return names;
}

/// Each role may do all that those before it may.
enum class Role { Viewer, Dispatcher, KeyOfficer, Administrator };

inline EnumNames namesOf(Role /*unused*/)
{
    static constexpr std::array names{"viewer", "dispatcher", "key-officer", "administrator"};
    return names;
}

/// Whose reading of the standard a user's radios, or a partner, follow in what they are sent.
enum class Dialect { Standard, Streamwide, Openmcx, Softil, Alea };

inline EnumNames namesOf(Dialect /*unused*/)
{
    static constexpr std::array names{"standard", "streamwide", "openmcx", "softil", "alea"};
    return names;
}

/// How a radio proves whose it is.
enum class Credential {
    /// By the secret in an enrolment file.
    Enrolment,
    /// Its user signs in at the site's own issuer.
    SiteIssuer,
    /// Its user signs in at an outside identity provider.
    OutsideIssuer,
};

inline EnumNames namesOf(Credential /*unused*/)
{
    static constexpr std::array names{"enrolment", "site-issuer", "outside-issuer"};
    return names;
}

/// What a radio does between power-on and its first key, in the usual order.
enum class StartUpStep { SignIn, IdentityKeys, Configuration, Authorisation, GroupKeys, Affiliation };

inline EnumNames namesOf(StartUpStep /*unused*/)
{
    static constexpr std::array names{"sign-in",       "identity-keys", "configuration",
                                      "authorisation", "group-keys",    "affiliation"};
    return names;
}

} // namespace muster
