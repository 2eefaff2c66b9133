#pragma once

#include "ui/session/site_opener.h"
#include "ui/session/worker.h"
#include "ui/theme/theme.h"

#include <QMainWindow>

namespace muster::ui {

class Actions;
class Session;
class SiteDialog;
class SiteView;
class StartPage;

/// The console. It shows the start page or one site, which it keeps open until it is closed or destroyed.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    /// All three must outlive it.
    MainWindow(const SiteOpener& opener, const Clock& clock, const Theme& theme);
    ~MainWindow() override;

    void openTraining();
    /// Asks for the passphrase, unless it is given and right.
    void unlockSite(const QString& folder = {}, const std::optional<Passphrase>& passphrase = std::nullopt);
    void createSite(const QString& folder = {});

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void ask(SiteDialog* dialog);
    void showSite(const std::shared_ptr<OpenSite>& site);
    void showStartPage();
    /// Whether closing would cut off radios that are not for training.
    bool servesRadios() const;
    void askToStopServing(const std::function<void()>& then);
    void closeSite();
    void showAbout();

    const SiteOpener& m_opener;
    const Clock& m_clock;
    const Theme& m_theme;
    Actions* m_actions;
    QPointer<StartPage> m_startPage;
    bool m_mayStopServing = false;
    // Each of these uses those before it.
    Worker m_worker;
    std::shared_ptr<OpenSite> m_site;
    std::unique_ptr<Session> m_session;
    std::unique_ptr<SiteView> m_view;
};

} // namespace muster::ui
