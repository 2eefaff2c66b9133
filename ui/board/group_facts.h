#pragma once

#include "api/views.h"
#include "ui/theme/marks.h"
#include "ui/widgets/button.h"
#include "ui/widgets/fact.h"
#include "ui/widgets/indicators.h"

#include <QMap>

namespace muster::ui {

/// Counts the members in each key state, and narrows the table to one.
class StateChips : public QWidget {
    Q_OBJECT

public:
    explicit StateChips(const Theme& theme);

    void setTally(const Tally& tally);
    /// Empty for all.
    void choose(std::optional<HoldingState> state);

signals:
    void chosen(std::optional<muster::HoldingState> state);

private:
    Button* addChip(const QString& name, std::optional<HoldingState> state);

    Button* m_all;
    QMap<HoldingState, Button*> m_chips;
    Tally m_tally;
};

/// The card over a group's members: how many hold the key, which key it is, and who else could listen.
class KeyFacts : public QFrame {
    Q_OBJECT

public:
    explicit KeyFacts(const Theme& theme);

    /// `tally` is for the bar. `outsiders` is empty until the site has said.
    void showGroup(const api::GroupSummary& group, const Tally& tally, std::optional<int> outsiders, Instant now);

private:
    void showOwnKey(const api::GroupSummary& group, Instant now);
    void showDomains(const api::GroupSummary& group);
    void showRegroupKey(const api::GroupSummary& group, std::optional<int> outsiders, Instant now);

    Label* m_holders;
    TallyBar* m_bar;
    Fact m_basis;
    Fact m_key;
    Fact m_reach;
};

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
