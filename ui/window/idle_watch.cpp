#include "ui/window/idle_watch.h"

#include "ui/dialogs/dialog.h"

#include <QCoreApplication>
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
    // A key that is a shortcut comes only as its release.
    static constexpr std::array signsOfLife{QEvent::KeyPress,  QEvent::KeyRelease, QEvent::MouseButtonPress,
                                            QEvent::MouseMove, QEvent::Wheel,      QEvent::TouchBegin};
    if (std::ranges::find(signsOfLife, event->type()) != signsOfLife.end() && m_timer.isActive()) {
        m_timer.start();
    }
    return false;
}

} // namespace muster::ui
