#pragma once

#include "ui/session/session.h"
#include "ui/session/site_opener.h"
#include "ui/widgets/notice.h"

class QProgressBar;

namespace muster::ui {

class Button;
class PassphraseField;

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
