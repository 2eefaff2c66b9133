#include "ui/window/lock_page.h"

#include "ui/dialogs/dialog.h"
#include "ui/widgets/button.h"
#include "ui/widgets/fields.h"
#include "ui/widgets/form.h"

#include <QAccessible>
#include <QApplication>
#include <QCoreApplication>
#include <QKeyEvent>
#include <QSpinBox>

namespace muster::ui {
namespace {

constexpr const char* idleSecondsKey = "lock/idleSeconds";
constexpr int usualIdleMinutes = 15;
constexpr int mostIdleMinutes = 24 * 60;

} // namespace

IdleWatch::IdleWatch(Preferences& preferences) : m_preferences(preferences)
{
    m_timer.setSingleShot(true);
    connect(&m_timer, &QTimer::timeout, this, &IdleWatch::idle);
    QCoreApplication::instance()->installEventFilter(this);
}

std::chrono::seconds IdleWatch::limit() const
{
    return std::chrono::seconds(m_preferences.number(idleSecondsKey, 60 * usualIdleMinutes, 0, 60 * mostIdleMinutes));
}

void IdleWatch::restart()
{
    m_timer.stop();
    if (limit().count() > 0) {
        m_timer.start(limit());
    }
}

void IdleWatch::askForTime(const Theme& theme, QWidget* parent)
{
    auto* dialog = new Dialog(theme,
                              {tr("Lock when idle"),
                               tr("A locked console shows nothing of the site, but still warns of alerts and of "
                                  "groups in clear. The site goes on serving its radios."),
                               tr("Save")},
                              parent);
    auto* minutes = new QSpinBox;
    minutes->setObjectName("idleMinutes");
    minutes->setButtonSymbols(QSpinBox::NoButtons);
    minutes->setRange(0, mostIdleMinutes);
    minutes->setValue(static_cast<int>(std::chrono::ceil<std::chrono::minutes>(limit()).count()));
    addField(dialog->form(), tr("Minutes without keyboard or mouse (0 for never)"), minutes);
    minutes->setFocus();
    minutes->selectAll();
    connect(dialog, &Dialog::accepted, this, [this, minutes] {
        m_preferences.set(idleSecondsKey, 60 * minutes->value());
        restart();
    });
    dialog->setReady(true);
    dialog->open();
}

bool IdleWatch::eventFilter(QObject* /*watched*/, QEvent* event)
{
    // For a key press that is a shortcut, only the release arrives here.
    static constexpr std::array signsOfLife{QEvent::KeyPress,  QEvent::KeyRelease, QEvent::MouseButtonPress,
                                            QEvent::MouseMove, QEvent::Wheel,      QEvent::TouchBegin};
    if (std::ranges::find(signsOfLife, event->type()) != signsOfLife.end() && m_timer.isActive()) {
        m_timer.start();
    }
    return false;
}

LockPage::LockPage(Session& session, std::shared_ptr<OpenSite> site)
    : m_session(session),
      m_site(std::move(site)),
      m_alarm(surface("bannerLine")),
      m_alarmText(new Label({}, Face::Heading, Token::OnPrimary, Label::Fit::Wrap)),
      m_title(new Label({}, Face::Title)),
      m_link(new Label({}, Face::Body, Token::Muted, Label::Fit::Wrap)),
      m_unlock(new Button("unlockConsole", tr("Unlock"), Button::Kind::Primary)),
      m_refusal(new Notice(session.theme(), "lockNotice")),
      m_progress(busyBar(tr("Checking the passphrase")))
{
    setObjectName("lockPage");
    QVBoxLayout* layout = column(this, 0);
    layout->addWidget(makeAlarm());
    layout->addStretch(2);
    QHBoxLayout* middle = row(nullptr, 0);
    layout->addLayout(middle);
    middle->addWidget(makeForm());
    layout->addStretch(3);

    connect(m_unlock, &Button::clicked, this, &LockPage::unlock);
    connect(&session, &Session::boardChanged, this, &LockPage::reviewEmergencies);
    connect(&session, &Session::staleChanged, this, &LockPage::showLink);
    connect(&session, &Session::signedOut, this, &LockPage::showLink);
    reviewEmergencies();
    showLink();
}

QWidget* LockPage::makeAlarm()
{
    m_alarmText->setObjectName("lockAlarm");
    QHBoxLayout* layout = row(m_alarm, 12, {24, 22, 24, 22});
    layout->addWidget(new MarkView(m_session.theme(), Mark::Alert, Token::OnPrimary));
    layout->addWidget(m_alarmText, 1);
    m_alarm->hide();
    return m_alarm;
}

QWidget* LockPage::makeForm()
{
    QFrame* form = card();
    form->setFixedWidth(28 * fontMetrics().height());
    QVBoxLayout* layout = column(form, 12, {24, 20, 24, 24});
    m_title->setObjectName("lockTitle");
    layout->addWidget(m_title);
    layout->addWidget(m_link);
    if (m_site->trainingRadios() != nullptr) {
        layout->addWidget(new Label(tr("Press any key. A real site would ask for its passphrase."), Face::Body,
                                    Token::Text, Label::Fit::Wrap));
        setFocusProxy(m_unlock);
    } else {
        m_passphrase = new PassphraseField("passphrase");
        const QString operatorName = m_site->operatorName();
        addField(layout, operatorName.isEmpty() ? tr("The site's passphrase") : tr("Password of %1").arg(operatorName),
                 m_passphrase);
        connect(m_passphrase, &QLineEdit::returnPressed, this, &LockPage::unlock);
        setFocusProxy(m_passphrase);
    }
    layout->addWidget(m_refusal);
    layout->addWidget(m_progress);
    QHBoxLayout* buttons = row(nullptr, 8);
    layout->addLayout(buttons);
    buttons->addStretch();
    if (!m_site->isServedHere()) {
        auto* leave = new Button("leaveSite", tr("Leave the site"));
        connect(leave, &Button::clicked, this, &LockPage::leaveWanted);
        buttons->addWidget(leave);
    }
    buttons->addWidget(m_unlock);
    return form;
}

void LockPage::reviewEmergencies()
{
    int alerts = 0;
    int inClear = 0;
    int refused = 0;
    for (const api::GroupSummary& group : m_session.groups()) {
        alerts += static_cast<int>(group.alerts.size());
        inClear += group.emergency && group.emergency->mode == EmergencyMode::Clear ? 1 : 0;
        refused += group.emergency && group.emergency->mode == EmergencyMode::Refused ? 1 : 0;
    }
    QStringList lines;
    if (alerts > 0) {
        lines.append(tr("EMERGENCY ALERT: %n alert(s) raised. Unlock to see who.", nullptr, alerts));
    }
    if (inClear > 0) {
        lines.append(tr("IN CLEAR: %n group(s) not encrypted. Unlock to see which.", nullptr, inClear));
    }
    if (refused > 0) {
        lines.append(
            tr("CLEAR REFUSED: %n group(s) in an emergency that not every member can hear.", nullptr, refused));
    }
    const QString text = lines.join(u'\n');
    if (text == m_alarmText->text()) {
        return;
    }
    m_alarmText->setText(text);
    m_alarm->setVisible(!text.isEmpty());
    if (!text.isEmpty()) {
        QAccessibleEvent alert(m_alarmText, QAccessible::Alert);
        QAccessible::updateAccessibility(&alert);
        QApplication::alert(window());
    }
}

void LockPage::showLink()
{
    if (m_session.isSignedOut()) {
        m_title->setText(tr("You are signed out"));
        m_unlock->setText(tr("Sign in"));
        setTone(m_link, Token::Danger);
        m_link->setText(tr("The site was restarted or long out of reach, or your account has changed. No alert can "
                           "show here until you sign in again."));
        QApplication::alert(window());
        return;
    }
    m_title->setText(tr("This console is locked"));
    const bool isStale = m_session.staleSince().has_value();
    setTone(m_link, isStale ? Token::Danger : Token::Muted);
    m_link->setText(isStale ? tr("There is no link to the site, so no alert can show here.")
                            : tr("The site goes on serving its radios, and any alert shows here."));
}

void LockPage::refuseToClose()
{
    m_refusal->say(Token::Warning, tr("Closing would cut the site's radios off. Unlock the console first."));
}

void LockPage::keyPressEvent(QKeyEvent* event)
{
    // The shortcut that locked the console may still be held down.
    if (m_passphrase == nullptr && !event->isAutoRepeat()) {
        unlock();
    }
}

void LockPage::unlock()
{
    if (m_passphrase == nullptr) {
        emit unlocked();
        return;
    }
    const auto check = [site = m_site, passphrase = m_passphrase->passphrase()] {
        site->checkPassphrase(passphrase);
        return true;
    };
    m_passphrase->setText({});
    m_refusal->clear();
    setBusy(true);
    m_session.worker().run(this, check, [this](const Outcome<bool>& checked) {
        if (checked.ok()) {
            emit unlocked();
            return;
        }
        setBusy(false);
        if (checked.error().code() == ErrorCode::WrongPassphrase) {
            m_refusal->say(Token::Danger, tr("That is the wrong passphrase. Type it again."));
        } else {
            m_refusal->refuse(checked.error());
        }
        m_passphrase->setFocus();
    });
}

void LockPage::setBusy(bool busy)
{
    m_passphrase->setEnabled(!busy);
    m_unlock->setEnabled(!busy);
    m_progress->setVisible(busy);
}

} // namespace muster::ui
