#pragma once

#include <optional>
#include <string>

namespace muster::documents {

enum class AnswerMode { Automatic, Manual };

/// The service settings that a client publishes when it authorises (TS 24.379 clause 7.4).
struct PocSettings {
    std::string clientId;
    /// MCData has none.
    std::optional<AnswerMode> answerMode;
    std::optional<int> profileIndex;
};

std::string writePocSettings(const PocSettings& settings);

} // namespace muster::documents
