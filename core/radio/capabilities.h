#pragma once

#include <string>
#include <vector>

namespace muster::radio {

/// A defect that a radio can be given, so that people can learn what it looks like.
enum class Fault {
    None,
    /// It answers every key and regroup notice with 488.
    RefusesKeys,
    /// It stays connected, and neither takes nor answers keys, regroup notices and radio checks.
    NeverAnswers,
};

/// What a radio declares when it authorises. With none, it stands in for another maker's.
struct Capabilities {
    /// `+muster.confirms`
    bool confirms = true;
    /// `+muster.rgk-seed`
    bool rgkSeed = true;
    /// `+muster.radio-check`
    bool radioCheck = true;
    /// It is never declared.
    Fault fault = Fault::None;
};

std::vector<std::string> featureTagsFor(Capabilities capabilities);

} // namespace muster::radio
