#pragma once

#include "ui/session/preferences.h"
#include "ui/session/session.h"
#include "ui/session/site_opener.h"
#include "ui/theme/theme.h"
#include "ui/widgets/notice.h"

#include <QTimer>

class QProgressBar;

namespace muster::ui {

class Button;
class PassphraseField;

/// Notices when nobody has touched keyboard or mouse, in any window of the console, for the time that is set.
class IdleWatch : public QObject {
    Q_OBJECT

public:
    explicit IdleWatch(Preferences& preferences);

    /// Counts from now.
    void restart();
    /// Opens the dialog that sets the time.
    void askForTime(const Theme& theme, QWidget* parent);

signals:
    void idle();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// Zero for never.
    std::chrono::seconds limit() const;

    Preferences& m_preferences;
    QTimer m_timer;
};

/// All that a locked console shows. It tells that there is an emergency, but names nobody. It is also where
/// an operator whose sign-in has ended signs in again.
class LockPage : public QWidget {
    Q_OBJECT

public:
    /// The session must outlive it.
    LockPage(Session& session, std::shared_ptr<OpenSite> site);

    void refuseToClose();

signals:
    void unlocked();
    /// Only for a site that goes on without this console.
    void leaveWanted();

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    QWidget* makeAlarm();
    QWidget* makeForm();
    void reviewEmergencies();
    void showLink();
    void unlock();
    void setBusy(bool busy);

    Session& m_session;
    std::shared_ptr<OpenSite> m_site;
    QFrame* m_alarm;
    Label* m_alarmText;
    Label* m_title;
    Label* m_link;
    /// Null on the training site.
    PassphraseField* m_passphrase = nullptr;
    Button* m_unlock;
    Notice* m_refusal;
    QProgressBar* m_progress;
};

} // namespace muster::ui
