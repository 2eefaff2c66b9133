#pragma once

#include "ui/session/actions.h"
#include "ui/session/preferences.h"
#include "ui/theme/theme.h"

namespace muster::ui {

/// Keeps the theme and the size of text as they are chosen in the View menu.
class Appearance : public QObject {
    Q_OBJECT

public:
    /// Applies what was chosen last time.
    Appearance(Theme& theme, Preferences& preferences, const Actions& actions);

    /// The system's colours may have changed.
    void followSystem();

signals:
    /// Whatever has measured itself by its font must be made anew.
    void textSizeChanged();

private:
    /// Empty for the system's.
    QString chosenTheme() const;
    int textPercent() const;
    void setTextPercent(int percent);
    void apply();

    Theme& m_theme;
    Preferences& m_preferences;
};

} // namespace muster::ui
