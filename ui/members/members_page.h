#pragma once

#include "ui/members/user_model.h"
#include "ui/session/actions.h"
#include "ui/session/page.h"
#include "ui/session/session.h"
#include "ui/tables/cell_model.h"
#include "ui/tables/table.h"
#include "ui/widgets/button.h"
#include "ui/widgets/notice.h"

#include <QLineEdit>

namespace muster::ui {

/// The members that are selected and what can be done to them; for a single one, also its keys, radios and exposure.
class UserPanel : public QFrame {
    Q_OBJECT

public:
    UserPanel(Session& session, const Actions& actions);

    /// MC IDs.
    void setUsers(const QStringList& users);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void buildButtons(const Actions& actions);
    void showSelection();
    void showLockOut(const api::UserSummary* user);
    void ask();
    void askExposure();
    void showDetails(const api::UserDetails& user);

    Session& m_session;
    QStringList m_users;
    Refresher m_refresher;
    Refresher m_exposureRefresher;
    Label* m_name;
    Label* m_id;
    Notice* m_lockOut;
    QWidget* m_buttons;
    Button* m_lostRadio;
    Button* m_reinstate;
    Label* m_exposure;
    QWidget* m_tables;
    CellModel* m_keys;
    CellModel* m_radios;
};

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
