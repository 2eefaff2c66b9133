#pragma once

#include "api/https/sign_in_client.h"
#include "model/ids.h"
#include "ui/session/preferences.h"
#include "ui/session/site_opener.h"
#include "ui/session/worker.h"
#include "ui/theme/theme.h"

#include <QMainWindow>

namespace muster::ui {

class Actions;
class Appearance;
class IdleWatch;
class LockPage;
class Session;
class SiteDialog;
class SiteView;
class StartPage;

/// The console. It shows the start page or one site, which it keeps open until it is closed or destroyed.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    /// All must outlive it. It sets and applies the theme. Without settings it remembers nothing.
    MainWindow(const SiteOpener& opener, const Clock& clock, Theme& theme, QSettings* settings = nullptr);
    ~MainWindow() override;

    void openTraining();
    /// Asks for the passphrase, unless it is given and right.
    void unlockSite(const QString& folder = {}, const std::optional<Passphrase>& passphrase = std::nullopt);
    void createSite(const QString& folder = {});
    /// Asks for what is not given, and for the password unless it is given and right.
    void connectToSite(const api::SignInDetails& details = {},
                       const std::optional<Passphrase>& password = std::nullopt);

protected:
    bool event(QEvent* event) override;
    void closeEvent(QCloseEvent* event) override;

private:
    void ask(SiteDialog* dialog);
    void showSite(const std::shared_ptr<OpenSite>& site);
    void openWith(const QString& what, const std::function<std::shared_ptr<OpenSite>()>& open);
    void showStartPage();
    /// Makes the session and the view anew.
    void showView();
    void addTraining(TrainingRadios* radios);
    /// Its dialogs and every action on the site go with it.
    void dropView();
    void remakeForTextSize();
    void lock();
    void askToResetTraining();
    /// Whether closing would cut off radios that are not for training.
    bool servesRadios() const;
    void askToStopServing(const std::function<void()>& then);
    void closeSite();
    void showAbout();

    const SiteOpener& m_opener;
    const Clock& m_clock;
    const Theme& m_theme;
    Preferences m_preferences;
    Actions* m_actions;
    std::unique_ptr<Appearance> m_appearance;
    std::unique_ptr<IdleWatch> m_idleWatch;
    /// What the board had selected when the view was dropped.
    GroupId m_chosenGroup;
    QPointer<StartPage> m_startPage;
    bool m_mayStopServing = false;
    // Each of these members uses those declared before it, so their order matters.
    Worker m_worker;
    std::shared_ptr<OpenSite> m_site;
    std::unique_ptr<Session> m_session;
    std::unique_ptr<SiteView> m_view;
    std::unique_ptr<LockPage> m_lockPage;
};

} // namespace muster::ui
