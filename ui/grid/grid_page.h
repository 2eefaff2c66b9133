#pragma once

#include "ui/session/actions.h"
#include "ui/session/page.h"
#include "ui/session/session.h"

class QCheckBox;
class QLineEdit;

namespace muster::ui {

class GridModel;
class GridView;
class Label;

/// The whole fleet at a glance: where each member stands in each group and regroup.
class GridPage : public Page {
    Q_OBJECT

public:
    GridPage(Session& session, const Actions& actions);

    Subject subject() const override;
    void focusFilter() override;

protected:
    void showEvent(QShowEvent* event) override;

private:
    QLayout* makeHeader();
    QLayout* makeFooter();
    void connectSite();
    void takeBoard();
    void listGroups();
    void askStates();
    void askStragglers();
    void showExtent();
    void showSelectedCell();
    void openUserAt(int row);

    Session& m_session;
    Refresher m_states;
    Refresher m_stragglers;
    GridModel* m_model;
    GridView* m_view;
    Label* m_subtitle;
    QCheckBox* m_onlyStragglers;
    QLineEdit* m_userFilter;
    QLineEdit* m_groupFilter;
    Label* m_selected;
    std::optional<std::size_t> m_roll;
};

} // namespace muster::ui
