#pragma once

#include "model/names.h"

#include <array>
#include <chrono>

namespace muster {

enum class Service { Mcptt, Mcvideo, Mcdata };

inline constexpr std::array allServices{Service::Mcptt, Service::Mcvideo, Service::Mcdata};

inline EnumNames namesOf(Service /*unused*/)
{
    static constexpr std::array names{"mcptt", "mcvideo", "mcdata"};
    return names;
}

inline constexpr int highestPriority = 255;

/// What a group's document tells the call server and the handsets about its calls (TS 24.481 clause 7.2).
struct CallSettings {
    /// A call rings the affiliated members. Otherwise it is a chat group, whose members join by themselves.
    bool inviteMembers = true;
    /// How long a call may last, and how long it outlasts the last talker. Zero leaves it to the call server.
    std::chrono::seconds maximumDuration = std::chrono::hours(1);
    std::chrono::seconds hangTime{30};
    /// Up to `highestPriority`.
    int priority = 0;

    bool operator==(const CallSettings&) const = default;
};

} // namespace muster
