#pragma once

#include "documents/common/protection_keys.h"
#include "model/ids.h"
#include "model/service.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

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

/// The PIDF document with which a client asks to affiliate, and is told the outcome (TS 24.379 clause 9.3.1).
struct AffiliationBody {
    struct Client {
        std::string id;
        std::vector<GroupId> groups;

        bool operator==(const Client&) const = default;
    };

    Service service = Service::Mcptt;
    /// The user's ID in that service.
    UserId user;
    std::vector<Client> clients;
    /// Names a PUBLISH, and comes back in the NOTIFY that it causes. May be empty.
    std::string publicationId;
    /// The body reports actual affiliations, not requested ones. Only written: a reader omits a group that is being
    /// left.
    bool isOutcome = false;

    bool operator==(const AffiliationBody&) const = default;
};

std::string writeAffiliationBody(const AffiliationBody& body, const Encryption& encryption = {});
/// Reads the affiliations of that service. Throws `Malformed`, `TooLarge` or `CannotDecrypt`.
AffiliationBody readAffiliationBody(std::string_view xml, Service service, const ProtectionKeys* keys = nullptr);

} // namespace muster::documents
