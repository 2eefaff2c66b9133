#include "ui/window/main_window.h"

#include "ui/backups/restore_views.h"
#include "ui/start/connect_dialog.h"
#include "ui/start/create_site_dialog.h"
#include "ui/start/setup_flow.h"
#include "ui/start/site_dialogs.h"
#include "ui/training/hint_strip.h"
#include "ui/training/radio_panel.h"
#include "ui/window/appearance.h"
#include "ui/window/lock_page.h"
#include "ui/window/site_view.h"
#include "ui/window/start_page.h"

#include <QApplication>
#include <QCloseEvent>
#include <QFileInfo>
#include <QMenu>
#include <QMessageBox>
#include <QScreen>
#include <QToolTip>

namespace muster::ui {
namespace {

constexpr const char* geometryKey = "layout/window";
constexpr const char* lastFolderKey = "site/folder";

} // namespace

MainWindow::MainWindow(const SiteOpener& opener, const Clock& clock, Theme& theme, QSettings* settings)
    : m_opener(opener),
      m_clock(clock),
      m_theme(theme),
      m_preferences(settings),
      m_actions(new Actions(menuBar())),
      m_appearance(std::make_unique<Appearance>(theme, m_preferences, *m_actions)),
      m_idleWatch(std::make_unique<IdleWatch>(m_preferences))
{
    setWindowIcon(QIcon(":/icons/muster.svg"));
    if (!restoreGeometry(m_preferences.value(geometryKey).toByteArray())) {
        resize(QSize(1440, 860).boundedTo(screen()->availableSize()));
    }
    // What destroys the view is queued, since it may be asked for from within the view.
    connect(m_actions->closeSite, &QAction::triggered, this, [this] {
        if (servesRadios()) {
            askToStopServing([this] { closeSite(); });
        } else {
            QTimer::singleShot(0, this, &MainWindow::closeSite);
        }
    });
    connect(m_actions->lock, &QAction::triggered, this, &MainWindow::lock, Qt::QueuedConnection);
    connect(m_appearance.get(), &Appearance::textSizeChanged, this, &MainWindow::remakeForTextSize,
            Qt::QueuedConnection);
    connect(m_idleWatch.get(), &IdleWatch::idle, this, &MainWindow::lock);
    connect(m_actions->lockWhenIdle, &QAction::triggered, this, [this] { m_idleWatch->askForTime(m_theme, this); });
    connect(m_actions->resetTraining, &QAction::triggered, this, &MainWindow::askToResetTraining);
    connect(m_actions->quit, &QAction::triggered, this, &MainWindow::close);
    connect(m_actions->about, &QAction::triggered, this, &MainWindow::showAbout);
    showStartPage();
}

MainWindow::~MainWindow()
{
    m_preferences.set(geometryKey, saveGeometry());
}

void MainWindow::openTraining()
{
    openWith(tr("Opening the training site…"), [&opener = m_opener] { return opener.openTraining(); });
}

void MainWindow::openWith(const QString& what, const std::function<std::shared_ptr<OpenSite>()>& open)
{
    m_startPage->beginWork(what);
    m_worker.run(this, open, [this](const Outcome<std::shared_ptr<OpenSite>>& site) {
        if (site.ok()) {
            showSite(site.value());
        } else {
            m_startPage->refuse(site.error());
        }
    });
}

void MainWindow::askToResetTraining()
{
    auto* dialog = new Dialog(m_theme,
                              {tr("Reset the training site?"),
                               tr("Its members, groups, radios and hints return to how they began. Every regroup and "
                                  "lock-out that was made here goes, and so does the audit trail."),
                               tr("Reset"), Button::Kind::Destructive},
                              this);
    dialog->setReady(true);
    connect(dialog, &Dialog::accepted, this, [this] {
        closeSite();
        HintStrip::startOver(m_preferences);
        openWith(tr("Resetting the training site…"), [&opener = m_opener] { return opener.resetTraining(); });
    });
    dialog->open();
}

void MainWindow::unlockSite(const QString& folder, const std::optional<Passphrase>& passphrase)
{
    auto* dialog = new UnlockDialog(m_theme, m_worker, m_opener, folder, this);
    ask(dialog);
    if (passphrase) {
        dialog->unlockWith(*passphrase);
    }
}

void MainWindow::createSite(const QString& folder)
{
    auto* dialog = new CreateSiteDialog(m_theme, m_worker, m_opener, folder, this);
    m_startPage->clearRefusal();
    connect(dialog, &CreateSiteDialog::created, this, [this](const std::shared_ptr<OpenSite>& site, const QString& in) {
        m_preferences.set(lastFolderKey, QFileInfo(in).absoluteFilePath());
        showSite(site);
        new SetupFlow(*m_session, m_view.get());
    });
    dialog->open();
}

void MainWindow::connectToSite(const api::SignInDetails& details, const std::optional<Passphrase>& password)
{
    auto* dialog = new ConnectDialog(m_theme, m_worker, m_preferences, details, this);
    m_startPage->clearRefusal();
    connect(dialog, &ConnectDialog::opened, this, &MainWindow::showSite);
    dialog->open();
    if (password) {
        dialog->signInWith(*password);
    }
}

void MainWindow::ask(SiteDialog* dialog)
{
    m_startPage->clearRefusal();
    connect(dialog, &SiteDialog::opened, this,
            [this, dialog] { m_preferences.set(lastFolderKey, QFileInfo(dialog->folder()).absoluteFilePath()); });
    connect(dialog, &SiteDialog::opened, this, &MainWindow::showSite);
    dialog->open();
}

void MainWindow::showSite(const std::shared_ptr<OpenSite>& site)
{
    m_site = site;
    m_chosenGroup = {};
    showView();
}

void MainWindow::showView()
{
    m_lockPage.reset();
    menuBar()->setEnabled(true);
    menuBar()->show();
    m_session = std::make_unique<Session>(m_site->connect(m_opener.operatorName()), m_clock, m_theme, m_worker);
    const QString operatorName = m_site->operatorName();
    m_view = std::make_unique<SiteView>(*m_session, *m_actions,
                                        operatorName.isEmpty() ? m_opener.operatorName() : operatorName,
                                        !operatorName.isEmpty());
    connect(m_session.get(), &Session::signedOut, m_view.get(),
            [this] { QTimer::singleShot(0, m_session.get(), [this] { lock(); }); });
    if (TrainingRadios* radios = m_site->trainingRadios()) {
        addTraining(radios);
    }
    setCentralWidget(m_view.get());
    m_view->keepLayoutIn(m_preferences);
    m_view->chooseOnceShown(*m_session, m_chosenGroup);
    for (QAction* action : {m_actions->closeSite, m_actions->lock, m_actions->lockWhenIdle}) {
        action->setEnabled(true);
    }
    m_idleWatch->restart();
    connect(m_session.get(), &Session::siteChanged, this, [this] {
        const api::SiteStatusView& status = m_session->site();
        setWindowTitle((status.drill ? tr("Drill of %1 – Muster") : tr("%1 – Muster"))
                           .arg(status.training ? tr("Training site") : status.domain));
    });
}

void MainWindow::addTraining(TrainingRadios* radios)
{
    // Whatever is still switching a radio keeps the site open.
    auto* panel = new RadioPanel(*m_session, *m_actions, std::shared_ptr<TrainingRadios>(m_site, radios));
    m_view->attach(panel, new HintStrip(*m_session, *m_actions, m_preferences));
    m_actions->resetTraining->setEnabled(true);
    m_actions->trainingMenu->menuAction()->setVisible(true);
}

void MainWindow::dropView()
{
    if (m_view) {
        m_chosenGroup = m_view->chosenGroup();
    }
    m_view.reset();
    m_actions->disableSiteActions();
}

void MainWindow::remakeForTextSize()
{
    if (m_view) {
        dropView();
        showView();
    } else if (m_startPage) {
        m_startPage->fitToText();
    }
    // Larger text may have pushed the window beyond the screen.
    layout()->activate();
    if (const QSize fitting = size().boundedTo(screen()->availableSize()); fitting != size() && !isFullScreen()) {
        resize(fitting);
    }
}

void MainWindow::lock()
{
    if (!m_view) {
        return;
    }
    QToolTip::hideText();
    for (QMenu* menu : menuBar()->findChildren<QMenu*>()) {
        menu->close();
    }
    dropView();
    qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
    // A locked console hides its menus, since they may show names from the site.
    menuBar()->hide();
    menuBar()->setEnabled(false);
    disconnect(m_session.get(), &Session::siteChanged, this, nullptr);
    setWindowTitle(tr("Locked – Muster"));
    m_lockPage = std::make_unique<LockPage>(*m_session, m_site);
    setCentralWidget(m_lockPage.get());
    m_lockPage->setFocus();
    connect(m_lockPage.get(), &LockPage::leaveWanted, this, &MainWindow::closeSite, Qt::QueuedConnection);
    // Several key presses in a row must unlock the console only once.
    connect(m_lockPage.get(), &LockPage::unlocked, this, &MainWindow::showView,
            static_cast<Qt::ConnectionType>(Qt::QueuedConnection | Qt::SingleShotConnection));
}

void MainWindow::showStartPage()
{
    m_startPage = new StartPage(m_theme);
    setCentralWidget(m_startPage);
    m_startPage->show();
    setWindowTitle(tr("Muster"));
    connect(m_startPage, &StartPage::trainingWanted, this, &MainWindow::openTraining);
    connect(m_startPage, &StartPage::connectWanted, this, [this] { connectToSite(); });
    connect(m_startPage, &StartPage::unlockWanted, this,
            [this] { unlockSite(m_preferences.value(lastFolderKey).toString()); });
    connect(m_startPage, &StartPage::restoreWanted, this,
            [this] { ask(new RestoreDialog(m_theme, m_worker, m_opener, this)); });
    connect(m_startPage, &StartPage::createWanted, this, [this] { createSite(); });
}

bool MainWindow::event(QEvent* event)
{
    if (event->type() == QEvent::ThemeChange) {
        QTimer::singleShot(0, this, [this] { m_appearance->followSystem(); });
    }
    return QMainWindow::event(event);
}

void MainWindow::closeEvent(QCloseEvent* event)
{
    if (std::exchange(m_mayStopServing, false) || !servesRadios()) {
        return;
    }
    event->ignore();
    if (m_lockPage) {
        m_lockPage->refuseToClose();
        return;
    }
    askToStopServing([this] {
        m_mayStopServing = true;
        close();
    });
}

bool MainWindow::servesRadios() const
{
    return m_session && m_site->isServedHere() && !m_session->site().training && m_session->site().radiosOnline > 0;
}

void MainWindow::askToStopServing(const std::function<void()>& then)
{
    const api::SiteStatusView& site = m_session->site();
    auto* dialog =
        new Dialog(m_theme,
                   {tr("Stop serving %1?").arg(site.domain),
                    tr("This window serves the site, with %n radio(s) on line. Radios keep the keys that they "
                       "have, but until the site is open again they get no new ones, nobody can be "
                       "regrouped or locked out, and no alert is seen.",
                       nullptr, site.radiosOnline),
                    tr("Stop serving"), Button::Kind::Destructive, tr("Keep serving")},
                   this);
    dialog->setReady(true);
    connect(dialog, &Dialog::accepted, this, then);
    dialog->open();
}

void MainWindow::closeSite()
{
    if (!m_session) {
        return;
    }
    dropView();
    m_lockPage.reset();
    menuBar()->setEnabled(true);
    menuBar()->show();
    m_session.reset();
    showStartPage();
    m_startPage->beginWork(tr("Closing the site…"));
    // Stopping a site waits for its threads, so the worker lets go of it.
    const auto release = [site = std::make_shared<std::shared_ptr<OpenSite>>(std::move(m_site))] {
        site->reset();
        return true;
    };
    m_worker.run(this, release, [this](const Outcome<bool>& /*released*/) { m_startPage->endWork(); });
}

void MainWindow::showAbout()
{
    auto* about = new QMessageBox(this);
    about->setAttribute(Qt::WA_DeleteOnClose);
    about->setWindowTitle(tr("About Muster"));
    about->setIconPixmap(windowIcon().pixmap(3 * fontMetrics().height()));
    about->setText(tr("Muster %1").arg(QCoreApplication::applicationVersion()));
    about->setInformativeText(tr("Groups, regroups and keys for 3GPP Mission Critical networks."));
    about->open();
}

} // namespace muster::ui
