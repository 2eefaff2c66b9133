#pragma once

#include "ui/members/user_model.h"
#include "ui/members/user_panel.h"
#include "ui/session/page.h"

#include <QLineEdit>

namespace muster::ui {

/// The site's members and the groups that they are in, to look through and to change.
class MembersPage : public Page {
    Q_OBJECT

public:
    MembersPage(Session& session, const Actions& actions);

    Subject subject() const override;
    void focusFilter() override;

protected:
    void showEvent(QShowEvent* event) override;

private:
    QWidget* makeSidebar(const Actions& actions);
    QLayout* makeMiddle(const Actions& actions);
    void listGroups();
    void showChosenGroup();
    /// Null for everybody.
    const api::GroupSummary* chosenGroup() const;

    Session& m_session;
    CellModel* m_groups;
    Table* m_groupTable;
    UserModel* m_users;
    Table* m_userTable;
    Label* m_title;
    Label* m_subtitle;
    QWidget* m_siteButtons;
    QWidget* m_groupButtons;
    QLineEdit* m_filter;
    UserPanel* m_panel;
    std::optional<std::size_t> m_roll;
};

} // namespace muster::ui
