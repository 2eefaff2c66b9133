#pragma once

#include "model/names.h"

#include <array>

namespace muster {

enum class Service { Mcptt, Mcvideo, Mcdata };

inline constexpr std::array allServices{Service::Mcptt, Service::Mcvideo, Service::Mcdata};

inline EnumNames namesOf(Service /*unused*/)
{
    static constexpr std::array names{"mcptt", "mcvideo", "mcdata"};
    return names;
}

} // namespace muster
