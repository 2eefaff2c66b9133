#pragma once

#include "model/names.h"

#include <array>

namespace muster {

/// One radio's relation to one key, worst first.
enum class HoldingState { Rejected, Withdrawing, Pending, Withdrawn, Sent, Relayed, Acknowledged, Confirmed };

inline EnumNames namesOf(HoldingState /*unused*/)
{
    static constexpr std::array names{"rejected", "withdrawing", "pending",      "withdrawn",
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
};

inline EnumNames namesOf(KeyKind /*unused*/)
{
    static constexpr std::array names{"gmk", "seed", "inherited"};
    return names;
}

enum class Keying { Seeded, Inherited };

inline EnumNames namesOf(Keying /*unused*/)
{
    static constexpr std::array names{"seeded", "inherited"};
    return names;
}

/// Each role may do all that those before it may.
enum class Role { Viewer, Dispatcher, KeyOfficer, Administrator };

inline EnumNames namesOf(Role /*unused*/)
{
    static constexpr std::array names{"viewer", "dispatcher", "key-officer", "administrator"};
    return names;
}

} // namespace muster
