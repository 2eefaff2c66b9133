#include "ui/window/site_view.h"

#include "ui/audit/audit_page.h"
#include "ui/backups/backup_commands.h"
#include "ui/backups/restore_views.h"
#include "ui/board/board_page.h"
#include "ui/grid/grid_page.h"
#include "ui/groups/emergency_commands.h"
#include "ui/groups/group_commands.h"
#include "ui/import/roster_commands.h"
#include "ui/keys/history_page.h"
#include "ui/keys/key_page.h"
#include "ui/members/members_page.h"
#include "ui/members/user_commands.h"
#include "ui/members/user_page.h"
#include "ui/network/interworking_commands.h"
#include "ui/network/partner_commands.h"
#include "ui/network/signalling_commands.h"
#include "ui/operators/operator_commands.h"
#include "ui/regroups/plan_commands.h"
#include "ui/regroups/regroup_commands.h"
#include "ui/reports/report_commands.h"
#include "ui/search/search_box.h"
#include "ui/session/preferences.h"
#include "ui/session/roles.h"
#include "ui/settings/settings_commands.h"
#include "ui/start/next_step_strip.h"
#include "ui/theme/wording.h"
#include "ui/widgets/form.h"
#include "ui/window/attention_strip.h"
#include "ui/window/emergency_banner.h"

#include <QSplitter>
#include <QStackedWidget>
#include <QTabBar>

namespace muster::ui {

StatusStrip::StatusStrip(const Session& session, const QString& operatorName)
    : m_session(session),
      m_mark(new MarkView(session.theme())),
      m_site(new Label({}, Face::Small)),
      m_radios(new Label({}, Face::Small, Token::Muted)),
      m_done(new Label({}, Face::Small, Token::Text, Label::Fit::Elide)),
      m_training(new Label(tr("TRAINING"), Face::Section)),
      m_time(new Label({}, Face::Mono, Token::Muted))
{
    setObjectName("statusStrip");
    m_radios->setObjectName("radiosOnline");
    m_done->setObjectName("lastDone");
    m_training->setObjectName("trainingMark");
    m_training->setToolTip(tr("This is the training site. Its radios are software, and run on this workstation."));
    QHBoxLayout* site = row(nullptr, 2);
    site->addWidget(m_mark);
    site->addWidget(m_site);
    QHBoxLayout* layout = row(this, 22, {13, 4, 16, 4});
    layout->addLayout(site);
    layout->addWidget(m_radios);
    layout->addWidget(m_done, 1);
    layout->addWidget(m_training, 0, Qt::AlignVCenter);
    auto* self = new Label({}, Face::Small, Token::Muted);
    self->setObjectName("self");
    layout->addWidget(self);
    layout->addWidget(m_time);

    for (const auto signal : {&Session::boardChanged, &Session::roleChanged}) {
        connect(&session, signal, self, [&session, self, operatorName] {
            self->setText(tr("%1 · %2").arg(operatorName, Roles::title(session.role())));
        });
    }
    connect(&session, &Session::siteChanged, this, &StatusStrip::showSite);
    connect(&session, &Session::staleChanged, this, &StatusStrip::showSite);
    connect(&session, &Session::ticked, this, &StatusStrip::showTime);
    connect(&session, &Session::done, this, [this](const QString& summary) {
        m_done->setText(tr("Done at %1: %2").arg(Wording::timeOfDay(m_session.clock().now()), summary));
    });
    showSite();
    showTime();
}

void StatusStrip::showSite()
{
    const api::SiteStatusView& site = m_session.site();
    const qsizetype running = m_session.nodesRunning().size();
    const qsizetype nodes = running + m_session.nodesStopped().size();
    const auto say = [this](Token tone, const QString& text) {
        m_mark->setMark(tone == Token::Good ? Mark::Dot : Mark::Ring, tone);
        setTone(m_site, tone);
        m_site->setText(text);
    };
    if (m_session.staleSince()) {
        say(Token::Danger, m_session.isDatabaseAway() ? tr("The site's database is away") : tr("No link to the site"));
    } else if (site.domain.isEmpty()) {
        say(Token::Muted, tr("Asking the site…"));
    } else if (site.serving && !site.restoredFrom && nodes > 1) {
        say(running < nodes ? Token::Warning : Token::Good,
            tr("Serving %1 on %2 of %3 nodes").arg(site.domain).arg(running).arg(nodes));
    } else if (site.serving && !site.restoredFrom) {
        say(Token::Good, tr("Serving %1").arg(site.domain));
    } else {
        say(Token::Warning, tr("%1 is not serving its radios").arg(site.domain));
    }
    QStringList addresses = nodes > 1 ? m_session.nodesRunning() : QStringList{site.sipUri, site.url};
    for (const QString& url : m_session.nodesStopped()) {
        addresses.append(tr("%1 has stopped").arg(url));
    }
    m_site->setToolTip(plainToolTip(site.serving ? addresses.join(u'\n') : QString()));
    m_radios->setText(m_session.staleSince()
                          ? tr("Radios online: not known")
                          : tr("%1 of %n radio(s) online", nullptr, site.radiosEnrolled).arg(site.radiosOnline));
    m_training->setVisible(site.training);
}

void StatusStrip::showTime()
{
    m_time->setText(tr("%1 UTC").arg(Wording::timeOfDay(m_session.clock().now())));
}

SiteView::SiteView(Session& session, const Actions& actions, const QString& operatorName, bool isSignedIn)
    : m_tabs(new QTabBar),
      m_find(new SearchBox(session, actions.findGroup, qobject_cast<QMenuBar*>(actions.parent()), this)),
      m_pages(new QStackedWidget),
      m_board(new BoardPage(session, actions)),
      m_commands{new PlanCommands(session, actions, this), new RegroupCommands(session, actions, this),
                 new UserCommands(session, actions, this)}
{
    auto* emergencies = new EmergencyCommands(session, actions, this);
    auto* groups = new GroupCommands(session, actions, this);
    auto* attention = new AttentionStrip(session, actions);
    auto* banner = new EmergencyBanner(session);
    m_commands.append({groups, emergencies, new BackupCommands(session, actions, this)});
    m_commands.append(new OperatorCommands(session, actions, isSignedIn, this));
    m_commands.append(new RosterCommands(session, actions, this));
    m_commands.append(new SettingsCommands(session, actions, this));
    connect(attention, &AttentionStrip::resendWanted, groups, [groups](const GroupId& id) { groups->resend(id); });
    connect(attention, &AttentionStrip::dismissWanted, this,
            [this](std::optional<AlarmKind> kind) { findChild<UserCommands*>()->dismissAlarms(kind)->open(); });
    connect(banner, &EmergencyBanner::cancelWanted, emergencies, &EmergencyCommands::askToCancel);

    QVBoxLayout* layout = column(this, 0);
    layout->addWidget(makeTopBar(actions));
    layout->addWidget(new DrillBanner(session));
    layout->addWidget(new HoldBanner(session, actions));
    layout->addWidget(banner);
    layout->addWidget(attention);
    layout->addWidget(m_pages, 1);
    layout->addWidget(new NextStepStrip(session, actions));
    layout->addWidget(new StatusStrip(session, operatorName));

    auto* audit = new AuditPage(session, actions);
    m_commands.append(new ReportCommands(session, actions, *audit, this));
    addPage(m_board, actions.showBoard);
    addPage(new MembersPage(session, actions), actions.showMembers);
    addPage(audit, actions.showAudit);
    addPage(new GridPage(session, actions), actions.showGrid);
    addNetworkPages(session, actions);
    addDetailPages(session, actions);
    setFocusProxy(m_board);

    connect(m_tabs, &QTabBar::currentChanged, this, &SiteView::turnTo);
    connect(m_tabs, &QTabBar::tabBarClicked, this, &SiteView::turnTo);
    connect(findChild<UserCommands*>(), &UserCommands::historyWanted, this, [this, audit](const UserId& id) {
        audit->showUser(id);
        showPage(audit);
    });
    connect(actions.filter, &QAction::triggered, this, [this] { currentPage()->focusFilter(); });
    connect(actions.verifyAudit, &QAction::triggered, this, [this, audit] {
        audit->verify();
        showPage(audit);
    });
    connect(&session, &Session::groupWanted, this, [this](const GroupId& id, std::optional<HoldingState> state) {
        m_board->showGroup(id, state);
        showPage(m_board);
    });
    connect(&session, &Session::boardChanged, this, &SiteView::passSubject);
    connect(&session, &Session::roleChanged, this, &SiteView::passSubject);
    connect(&session, &Session::usersChanged, this, &SiteView::passSubject);
    connect(&session, &Session::siteChanged, this, &SiteView::passSubject);
    for (QAction* action : {actions.verifyAudit, actions.groupHistory, actions.findGroup, actions.filter}) {
        action->setEnabled(true);
    }
}

void SiteView::attach(QWidget* panel, QWidget* strip)
{
    auto* whole = static_cast<QVBoxLayout*>(layout());
    const int place = whole->indexOf(m_pages);
    whole->removeWidget(m_pages);
    QHBoxLayout* middle = row(nullptr, 0);
    whole->insertLayout(place, middle, 1);
    middle->addWidget(m_pages, 1);
    middle->addWidget(panel);
    whole->insertWidget(place + 1, strip);
}

void SiteView::keepLayoutIn(Preferences& preferences)
{
    static constexpr const char* pageKey = "layout/page";
    showPage(static_cast<Page*>(m_pages->widget(preferences.number(pageKey, 0, 0, m_tabs->count() - 1))));
    connect(m_tabs, &QTabBar::currentChanged, this, [&preferences](int place) { preferences.set(pageKey, place); });
    int count = 0;
    for (QSplitter* splitter : findChildren<QSplitter*>()) {
        const QString key = QString("layout/splitter%1").arg(++count);
        splitter->restoreState(preferences.value(key).toByteArray());
        connect(splitter, &QSplitter::splitterMoved, this,
                [&preferences, splitter, key] { preferences.set(key, splitter->saveState()); });
    }
}

// Qt's own chain jumps to each page's focus proxy, past whatever comes before that, and puts late widgets last.
bool SiteView::focusNextPrevChild(bool next)
{
    return passFocusWithin(this, next) || QWidget::focusNextPrevChild(next);
}

GroupId SiteView::chosenGroup() const
{
    return m_board->subject().group;
}

void SiteView::chooseOnceShown(const Session& session, const GroupId& group)
{
    const auto choose = [this, &session, group] {
        if (session.group(group) != nullptr) {
            m_board->showGroup(group, std::nullopt);
        }
    };
    connect(&session, &Session::boardChanged, this, choose, Qt::SingleShotConnection);
}

QWidget* SiteView::makeTopBar(const Actions& actions)
{
    m_tabs->setObjectName("tabs");
    m_tabs->setAccessibleName(tr("Pages"));
    m_tabs->setDrawBase(false);
    m_tabs->setExpanding(false);
    m_tabs->setUsesScrollButtons(false);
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

void SiteView::addNetworkPages(Session& session, const Actions& actions)
{
    auto* partners = new PartnersPage(session, actions);
    auto* signalling = new SignallingPage(session, actions);
    auto* interworking = new InterworkingPage(session, actions);
    addPage(partners, actions.showPartners);
    addPage(signalling, actions.showSignalling);
    addPage(interworking, actions.showInterworking);
    m_commands.append({new PartnerCommands(session, actions, *partners, this),
                       new SignallingCommands(session, actions, *signalling, this),
                       new InterworkingCommands(session, actions, *interworking, this)});
}

void SiteView::addDetailPages(Session& session, const Actions& actions)
{
    auto* user = new UserPage(session, actions);
    auto* key = new KeyPage(session, actions);
    m_pages->addWidget(user);
    auto* past = new HistoryPage(session, actions);
    m_pages->addWidget(key);
    m_pages->addWidget(past);
    m_back = actions.back;
    connect(user, &Page::subjectChanged, this, &SiteView::passSubject);
    connect(&session, &Session::userWanted, this, [this, user](const UserId& id) {
        user->setUser(id);
        showDetail(user);
    });
    connect(&session, &Session::keyWanted, this, [this, key](const QString& id) {
        key->setKey(id);
        showDetail(key);
    });
    connect(&session, &Session::pastWanted, this, [this, past](const GroupId& id) {
        past->setGroup(id.text());
        showDetail(past);
    });
    connect(actions.groupHistory, &QAction::triggered, this,
            [this, &session] { emit session.pastWanted(currentPage()->subject().group); });
    connect(m_back, &QAction::triggered, this, [this] {
        if (!m_trail.isEmpty()) {
            showDetail(m_trail.last());
        }
    });
}

void SiteView::showDetail(Page* page)
{
    m_trail.append(currentPage());
    if (m_trail.contains(page)) {
        m_trail.resize(m_trail.indexOf(page));
    }
    m_back->setEnabled(!m_trail.isEmpty());
    m_pages->setCurrentWidget(page);
    page->setFocus();
    passSubject();
}

void SiteView::turnTo(int place)
{
    if (place >= 0) {
        m_trail.clear();
        m_back->setEnabled(false);
        m_pages->setCurrentIndex(place);
        passSubject();
    }
}

Page* SiteView::currentPage() const
{
    return static_cast<Page*>(m_pages->currentWidget());
}

void SiteView::showPage(Page* page)
{
    m_tabs->setCurrentIndex(m_pages->indexOf(page));
    turnTo(m_tabs->currentIndex());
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
