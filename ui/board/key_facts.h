#pragma once

#include "api/views.h"
#include "ui/widgets/fact.h"
#include "ui/widgets/indicators.h"

namespace muster::ui {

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

} // namespace muster::ui
