#pragma once

#include "model/records.h"

namespace muster {

class SiteState;

/// The IDs of the users, groups and regroups that some edits are about. A new key is about its group, and not about
/// each member. `state` is the state after the edits.
QSet<QString> subjectsOf(const SiteState& state, const std::vector<Edit>& edits);

/// The IDs of the keys that those edits are about.
QSet<QString> keyIdsOf(const SiteState& state, const std::vector<Edit>& edits);

} // namespace muster
