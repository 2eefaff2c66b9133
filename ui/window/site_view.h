#pragma once

#include "ui/session/actions.h"
#include "ui/session/page.h"
#include "ui/session/session.h"

class QLineEdit;
class QStackedWidget;
class QTabBar;

namespace muster::ui {

class BoardPage;
class Commands;

/// All that the window shows of an open site: the pages, the way between them, and the strips around them.
class SiteView : public QWidget {
    Q_OBJECT

public:
    /// The session must outlive it.
    SiteView(Session& session, const Actions& actions, const QString& operatorName);

private:
    QWidget* makeTopBar(const Actions& actions);
    void addPage(Page* page, QAction* action);
    void connectFinding(const Actions& actions);
    Page* currentPage() const;
    void showPage(Page* page);
    void passSubject();

    QTabBar* m_tabs;
    QLineEdit* m_find;
    QStackedWidget* m_pages;
    BoardPage* m_board;
    QList<Commands*> m_commands;
};

} // namespace muster::ui
