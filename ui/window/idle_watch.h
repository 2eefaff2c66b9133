#pragma once

#include "ui/session/preferences.h"
#include "ui/theme/theme.h"

#include <QTimer>

namespace muster::ui {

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

} // namespace muster::ui
