#pragma once

#include "ui/board/key_facts.h"
#include "ui/board/state_chips.h"
#include "ui/session/actions.h"
#include "ui/session/session.h"
#include "ui/tables/member_model.h"
#include "ui/tables/table.h"

#include <QLineEdit>

namespace muster::ui {

/// The board's right side: one group or regroup, what can be done to it, and each member's key state.
class GroupDetails : public QWidget {
    Q_OBJECT

public:
    GroupDetails(Session& session, const Actions& actions);

    void setGroup(const GroupId& id);
    /// Empty for all.
    void showOnly(std::optional<HoldingState> state);
    QStringList selectedUsers() const { return m_table->selectedKeys(); }
    QLineEdit* filter() const { return m_filter; }

signals:
    void selectionTouched();

private:
    QLayout* makeHeader(const Actions& actions);
    void ask();
    void showSummary(const api::GroupSummary& group, std::optional<int> outsiders);
    void shareColumns(bool withThrough);
    QString describe(const api::GroupSummary& group) const;

    Session& m_session;
    GroupId m_id;
    Refresher m_refresher;
    Label* m_title;
    Label* m_subtitle;
    QWidget* m_groupButtons;
    QWidget* m_regroupButtons;
    KeyFacts* m_facts;
    StateChips* m_chips;
    QLineEdit* m_filter;
    MemberModel* m_model;
    Table* m_table;
};

} // namespace muster::ui
