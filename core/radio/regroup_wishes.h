#pragma once

#include "documents/sip/regroup_body.h"
#include "radio/capabilities.h"
#include "radio/radio_state.h"

/// What a radio's user may ask for, as the body of a request.
namespace muster::radio {

struct NewRegroup {
    QString name;
    GroupId preconfiguredGroup;
    /// Exactly one of the two lists is filled.
    std::vector<GroupId> groups;
    std::vector<UserId> users;
    /// With a fresh seed. Otherwise the regroup inherits the preconfigured group's GMK.
    bool seeded = true;
    /// If null, the radio makes one up from the name.
    GroupId id;
};

/// Throws `InvalidValue` or `Unsupported`.
documents::RegroupBody creationOf(const NewRegroup& regroup, const std::string& domain, Capabilities capabilities,
                                  crypto::Random& random);
documents::RegroupBody removalOf(const GroupId& regroup, const RadioState& state);

} // namespace muster::radio
