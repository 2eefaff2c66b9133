#pragma once

#include "documents/common/protection_keys.h"
#include "model/ids.h"
#include "model/service.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::documents {

inline constexpr std::string_view regroupExtensionNamespace = "urn:muster:regroup:1.0";

/// A request or notice of a regroup with a preconfigured group (TS 24.379 annex F.7, and its twins).
struct RegroupBody {
    enum class Action { Create, Remove };

    Service service = Service::Mcptt;
    Action action = Action::Create;
    GroupId regroup;
    /// May be null in a removal.
    GroupId preconfiguredGroup;
    std::vector<GroupId> groups;
    std::vector<UserId> users;

    // The rest is Muster's own, and travels in `anyExt`.
    QString name;
    /// The preconfigured group's GMK that the regroup is keyed from.
    std::optional<mikey::GmkId> gmkId;
    std::optional<mikey::RgkSeed> seed;
    /// Travels only with a seed. A radio's request has none.
    std::optional<mikey::RgkId> rgkId;

    bool operator==(const RegroupBody&) const = default;
};

/// Encryption hides the identities, the name, the seed and the RGK's ID. A seed without encryption throws `NoKey`.
std::string writeRegroupBody(const RegroupBody& body, const Encryption& encryption = {});
/// The same with the identities and the name in clear, since a standard server copies a request's body to members who
/// do not have the requester's CSK.
std::string writeRegroupRequest(const RegroupBody& body, const Encryption& encryption);
/// The root element tells the service. Throws `TooLarge`, `CannotDecrypt`, or `Malformed`, as for a seed in clear or of
/// another regroup.
RegroupBody readRegroupBody(std::string_view xml, const ProtectionKeys* keys = nullptr);

} // namespace muster::documents
