#pragma once

#include "documents/files/enrolment.h"
#include "radio/radio_state.h"

namespace muster::app {

/// A group or regroup that the radio is in, by name or ID; or else any MC ID. Throws `NotFound`.
GroupId groupCalled(const QString& text, const radio::RadioState& state, const documents::Enrolment& enrolment);
/// The name that the radio knows it by, or else its ID.
QString nameOfGroup(const GroupId& id, const radio::RadioState& state);

} // namespace muster::app
