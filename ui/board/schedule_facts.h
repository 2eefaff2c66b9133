#pragma once

#include "api/views.h"
#include "ui/widgets/fact.h"

namespace muster::ui {

/// The card that says what time will do to a group's key: who is ready for the next, when that takes over, and when
/// this one expires. Its last cell has the key's format, or the floor key.
class ScheduleFacts : public QFrame {
    Q_OBJECT

public:
    ScheduleFacts();

    /// Not for a regroup.
    void showGroup(const api::GroupSummary& group, Instant now);

private:
    void showNextKey(const api::GroupSummary& group);
    void showRotation(const api::GroupSummary& group, Instant now);
    void showExpiry(const api::GroupSummary& group, Instant now);
    void showFormat(const api::GroupSummary& group);

    Fact m_next;
    Fact m_rotation;
    Fact m_expiry;
    Fact m_format;
};

} // namespace muster::ui
