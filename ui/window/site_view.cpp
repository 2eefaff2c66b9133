#include "ui/window/site_view.h"

#include "ui/audit/audit_page.h"
#include "ui/board/board_page.h"
#include "ui/commands/emergency_commands.h"
#include "ui/commands/group_commands.h"
#include "ui/commands/regroup_commands.h"
#include "ui/commands/user_commands.h"
#include "ui/members/members_page.h"
#include "ui/window/attention_strip.h"
#include "ui/window/emergency_banner.h"
#include "ui/window/status_strip.h"

#include <QShortcut>
#include <QStackedWidget>
#include <QTabBar>

namespace muster::ui {

SiteView::SiteView(Session& session, const Actions& actions, const QString& operatorName)
    : m_tabs(new QTabBar),
      m_find(filterBox("find", tr("Find a group or key ID"))),
      m_pages(new QStackedWidget),
      m_board(new BoardPage(session, actions)),
      m_commands{new GroupCommands(session, actions, this), new RegroupCommands(session, actions, this),
                 new UserCommands(session, actions, this)}
{
    auto* emergencies = new EmergencyCommands(session, actions, this);
    auto* banner = new EmergencyBanner(session);
    m_commands.append(emergencies);
    connect(banner, &EmergencyBanner::cancelWanted, emergencies, &EmergencyCommands::askToCancel);

    QVBoxLayout* layout = column(this, 0);
    layout->addWidget(makeTopBar(actions));
    layout->addWidget(banner);
    layout->addWidget(new AttentionStrip(session));
    layout->addWidget(m_pages, 1);
    layout->addWidget(new StatusStrip(session, operatorName));

    auto* audit = new AuditPage(session, actions);
    addPage(m_board, actions.showBoard);
    addPage(new MembersPage(session, actions), actions.showMembers);
    addPage(audit, actions.showAudit);
    setFocusProxy(m_board);
    connectFinding(actions);

    connect(m_tabs, &QTabBar::currentChanged, this, [this](int place) {
        m_pages->setCurrentIndex(place);
        passSubject();
    });
    connect(actions.verifyAudit, &QAction::triggered, this, [this, audit] {
        audit->verify();
        showPage(audit);
    });
    connect(&session, &Session::groupWanted, this, [this](const GroupId& id, std::optional<HoldingState> state) {
        m_find->clear();
        m_board->showGroup(id, state);
        showPage(m_board);
    });
    connect(&session, &Session::boardChanged, this, &SiteView::passSubject);
    connect(&session, &Session::usersChanged, this, &SiteView::passSubject);
    for (QAction* action : {actions.verifyAudit, actions.findGroup, actions.filter}) {
        action->setEnabled(true);
    }
}

QWidget* SiteView::makeTopBar(const Actions& actions)
{
    m_tabs->setObjectName("tabs");
    m_tabs->setAccessibleName(tr("Pages"));
    m_tabs->setDrawBase(false);
    m_tabs->setExpanding(false);
    m_tabs->setUsesScrollButtons(false);
    m_find->setFixedWidth(17 * fontMetrics().height());
    m_find->setPlaceholderText(m_find->placeholderText() + "   " +
                               actions.findGroup->shortcut().toString(QKeySequence::NativeText));
    QFrame* bar = surface("topBar");
    QHBoxLayout* layout = row(bar, 6, {16, 0, 16, 0});
    layout->addWidget(m_tabs, 0, Qt::AlignBottom);
    layout->addStretch();
    layout->addWidget(m_find);
    layout->addWidget(new Button(actions.regroup, Button::Kind::Primary));
    auto* lostRadio = new Button(actions.lostRadio, Button::Kind::Danger);
    lostRadio->showShortcutOf(actions.lostRadio);
    layout->addWidget(lostRadio);
    return bar;
}

void SiteView::addPage(Page* page, QAction* action)
{
    m_pages->addWidget(page);
    m_tabs->addTab(action->iconText());
    action->setEnabled(true);
    connect(action, &QAction::triggered, this, [this, page] { showPage(page); });
    connect(page, &Page::subjectChanged, this, &SiteView::passSubject);
}

void SiteView::connectFinding(const Actions& actions)
{
    connect(actions.filter, &QAction::triggered, this, [this] { currentPage()->focusFilter(); });
    connect(actions.findGroup, &QAction::triggered, this, [this] {
        m_find->setFocus();
        m_find->selectAll();
    });
    connect(m_find, &QLineEdit::textChanged, this, [this](const QString& text) {
        m_board->narrow(text);
        m_tabs->setCurrentIndex(m_pages->indexOf(m_board));
    });
    // What was found stays selected, and the board shows everything again, so that no group is hidden by oversight.
    const auto finish = [this] {
        m_find->clear();
        showPage(m_board);
    };
    connect(m_find, &QLineEdit::returnPressed, this, finish);
    connect(new QShortcut(QKeySequence::Cancel, m_find, nullptr, nullptr, Qt::WidgetShortcut), &QShortcut::activated,
            this, finish);
}

Page* SiteView::currentPage() const
{
    return static_cast<Page*>(m_pages->currentWidget());
}

void SiteView::showPage(Page* page)
{
    m_tabs->setCurrentIndex(m_pages->indexOf(page));
    page->setFocus();
}

void SiteView::passSubject()
{
    const Subject subject = currentPage()->subject();
    for (Commands* commands : std::as_const(m_commands)) {
        commands->setSubject(subject);
    }
}

} // namespace muster::ui
