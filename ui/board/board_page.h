#pragma once

#include "ui/session/actions.h"
#include "ui/session/page.h"
#include "ui/session/session.h"

class QStackedWidget;

namespace muster::ui {

class GroupDetails;
class GroupListView;
class Label;

/// Who can hear whom: every regroup and group, and the members of the one that is selected.
class BoardPage : public Page {
    Q_OBJECT

public:
    BoardPage(Session& session, const Actions& actions);

    Subject subject() const override;
    void focusFilter() override;

    /// Perhaps with only the members in one state.
    void showGroup(const GroupId& id, std::optional<HoldingState> state);

private:
    QWidget* makeEmptySide(const Actions& actions);
    QWidget* makeSeveralSide(const Actions& actions);
    void showSide();
    void showSeveral();

    Session& m_session;
    GroupListView* m_list;
    GroupDetails* m_details;
    QStackedWidget* m_side;
    Label* m_emptyHeading;
    QWidget* m_firstSteps;
    Label* m_severalHeading;
    Label* m_severalNames;
};

} // namespace muster::ui
