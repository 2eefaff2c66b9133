#include "ui/window/main_window.h"

#include "ui/dialogs/site_dialogs.h"
#include "ui/window/site_view.h"
#include "ui/window/start_page.h"

#include <QCloseEvent>
#include <QCoreApplication>
#include <QMessageBox>
#include <QScreen>

namespace muster::ui {

MainWindow::MainWindow(const SiteOpener& opener, const Clock& clock, const Theme& theme)
    : m_opener(opener), m_clock(clock), m_theme(theme), m_actions(new Actions(menuBar()))
{
    setWindowIcon(QIcon(":/icons/muster.svg"));
    resize(QSize(1440, 860).boundedTo(screen()->availableSize()));
    connect(m_actions->closeSite, &QAction::triggered, this, [this] {
        if (servesRadios()) {
            askToStopServing([this] { closeSite(); });
        } else {
            closeSite();
        }
    });
    connect(m_actions->quit, &QAction::triggered, this, &MainWindow::close);
    connect(m_actions->about, &QAction::triggered, this, &MainWindow::showAbout);
    showStartPage();
}

MainWindow::~MainWindow() = default;

void MainWindow::openTraining()
{
    m_startPage->beginWork(tr("Opening the training site…"));
    m_worker.run(
        this, [&opener = m_opener] { return opener.openTraining(); },
        [this](const Outcome<std::shared_ptr<OpenSite>>& site) {
            if (site.ok()) {
                showSite(site.value());
            } else {
                m_startPage->refuse(site.error());
            }
        });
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
    ask(new CreateSiteDialog(m_theme, m_worker, m_opener, folder, this));
}

void MainWindow::ask(SiteDialog* dialog)
{
    m_startPage->endWork();
    connect(dialog, &SiteDialog::opened, this, &MainWindow::showSite);
    dialog->open();
}

void MainWindow::showSite(const std::shared_ptr<OpenSite>& site)
{
    m_site = site;
    m_session = std::make_unique<Session>(site->connect(m_opener.operatorName()), m_clock, m_theme, m_worker);
    m_view = std::make_unique<SiteView>(*m_session, *m_actions, m_opener.operatorName());
    setCentralWidget(m_view.get());
    m_view->setFocus();
    m_actions->closeSite->setEnabled(true);
    connect(m_session.get(), &Session::siteChanged, this, [this] {
        const api::SiteStatusView& status = m_session->site();
        setWindowTitle(tr("%1 – Muster").arg(status.training ? tr("Training site") : status.domain));
    });
}

void MainWindow::showStartPage()
{
    m_startPage = new StartPage(m_theme);
    setCentralWidget(m_startPage);
    setWindowTitle(tr("Muster"));
    connect(m_startPage, &StartPage::trainingWanted, this, &MainWindow::openTraining);
    connect(m_startPage, &StartPage::unlockWanted, this, [this] { unlockSite(); });
    connect(m_startPage, &StartPage::createWanted, this, [this] { createSite(); });
}

void MainWindow::closeEvent(QCloseEvent* event)
{
    if (std::exchange(m_mayStopServing, false) || !servesRadios()) {
        return;
    }
    event->ignore();
    askToStopServing([this] {
        m_mayStopServing = true;
        close();
    });
}

bool MainWindow::servesRadios() const
{
    return m_session && !m_session->site().training && m_session->site().radiosOnline > 0;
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
    m_view.reset();
    m_session.reset();
    m_actions->disableSiteActions();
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
