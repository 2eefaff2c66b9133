#pragma once

#include "ui/board/group_facts.h"
#include "ui/session/actions.h"
#include "ui/session/session.h"
#include "ui/tables/member_model.h"
#include "ui/tables/table.h"
#include "ui/widgets/notice.h"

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
    QStringList selectedUsers() const;
    QLineEdit* filter() const { return m_filter; }

signals:
    void selectionTouched();

private:
    QLayout* makeHeader(const Actions& actions);
    QWidget* makeMemberBar(const Actions& actions);
    void showMemberBar();
    void ask();
    void showSummary(const api::GroupSummary& group, std::optional<int> outsiders);
    void showSchedule();
    void showEmergency(const api::GroupSummary& group);
    void showCheck(const api::GroupSummary& group);
    void shareColumns(const api::GroupSummary& group);
    static QString describeGroup(const api::GroupSummary& group);
    QString describeRegroup(const api::RegroupView& regroup) const;

    Session& m_session;
    GroupId m_id;
    Refresher m_refresher;
    Label* m_title;
    Label* m_subtitle;
    QWidget* m_groupButtons;
    QWidget* m_regroupButtons;
    QWidget* m_temporaryButtons;
    Button* m_declare;
    Button* m_end;
    Notice* m_emergency;
    KeyFacts* m_facts;
    ScheduleFacts* m_schedule;
    Notice* m_check;
    StateChips* m_chips;
    QLineEdit* m_filter;
    MemberModel* m_model;
    Table* m_table;
    Label* m_selected;
    QList<int> m_shares;
};

} // namespace muster::ui
