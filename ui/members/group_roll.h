#pragma once

#include "api/views.h"

#include <QHash>

namespace muster::ui {

/// A fingerprint of which groups there are, their names and their sizes. Key states do not move it, so a list of
/// groups need not be sorted again while confirmations stream in.
inline std::size_t rollOf(const QHash<GroupId, api::GroupSummary>& groups)
{
    std::size_t roll = 0;
    for (const api::GroupSummary& group : groups) {
        roll += qHashMulti(0, group.id, group.name, group.memberCount, int{group.preconfigured});
    }
    return roll;
}

} // namespace muster::ui
