#pragma once

#include "ui/session/actions.h"
#include "ui/session/page.h"
#include "ui/session/session.h"
#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"

class QLineEdit;
class QStackedWidget;
class QTabBar;

namespace muster::ui {

class BoardPage;
class Commands;
class Preferences;

/// The window's last line: the site, its radios, what was last done here, the operator and the time.
class StatusStrip : public QFrame {
    Q_OBJECT

public:
    StatusStrip(const Session& session, const QString& operatorName);

private:
    void showSite();
    void showTime();

    const Session& m_session;
    MarkView* m_mark;
    Label* m_site;
    Label* m_radios;
    Label* m_done;
    Label* m_training;
    Label* m_time;
};

/// All that the window shows of an open site: the pages, the way between them, and the strips around them.
class SiteView : public QWidget {
    Q_OBJECT

public:
    /// The session must outlive it.
    SiteView(Session& session, const Actions& actions, const QString& operatorName, bool isSignedIn);

    /// Puts a panel beside the pages, and a strip under them.
    void attach(QWidget* panel, QWidget* strip);
    /// Restores the page and the splitters, and notes each change to them.
    void keepLayoutIn(Preferences& preferences);
    GroupId chosenGroup() const;
    /// Selects the group when the board first arrives, if it is there.
    void chooseOnceShown(const Session& session, const GroupId& group);

protected:
    bool focusNextPrevChild(bool next) override;

private:
    QWidget* makeTopBar(const Actions& actions);
    void addPage(Page* page, QAction* action);
    void addNetworkPages(Session& session, const Actions& actions);
    void addDetailPages(Session& session, const Actions& actions);
    Page* currentPage() const;
    void showPage(Page* page);
    /// For a page that has no tab. Back leads from it to the page that it covers.
    void showDetail(Page* page);
    void turnTo(int place);
    void passSubject();

    QTabBar* m_tabs;
    QLineEdit* m_find;
    QStackedWidget* m_pages;
    BoardPage* m_board;
    QList<Commands*> m_commands;
    QAction* m_back = nullptr;
    /// The pages that Back leads through, the nearest last.
    QList<Page*> m_trail;
};

} // namespace muster::ui
