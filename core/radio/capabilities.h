#pragma once

#include <string>
#include <vector>

namespace muster::radio {

/// What a radio declares when it authorises. With none, it stands in for another maker's.
struct Capabilities {
    /// `+muster.confirms`
    bool confirms = true;
    /// `+muster.rgk-seed`
    bool rgkSeed = true;
    /// `+muster.radio-check`
    bool radioCheck = true;
};

std::vector<std::string> featureTagsFor(Capabilities capabilities);

} // namespace muster::radio
