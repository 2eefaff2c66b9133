#include "ui/window/appearance.h"

#include <QApplication>
#include <QPalette>

namespace muster::ui {
namespace {

constexpr const char* themeKey = "appearance/theme";
constexpr const char* textPercentKey = "appearance/textPercent";
constexpr int leastTextPercent = 80;
constexpr int usualTextPercent = 100;
constexpr int mostTextPercent = 200;
constexpr int textPercentStep = 10;

// Setting an empty palette restores the platform's own.
QString uncoverSystemTheme()
{
    QApplication::setPalette(QPalette());
    return Theme::nameFor(QApplication::palette());
}

} // namespace

Appearance::Appearance(Theme& theme, Preferences& preferences, const Actions& actions)
    : m_theme(theme), m_preferences(preferences)
{
    const auto offerTheme = [this](QAction* action, const QString& name) {
        action->setChecked(name == chosenTheme());
        connect(action, &QAction::triggered, this, [this, name] {
            m_preferences.set(themeKey, name);
            apply();
        });
    };
    offerTheme(actions.systemTheme, {});
    offerTheme(actions.darkTheme, "dark");
    offerTheme(actions.lightTheme, "light");
    connect(actions.largerText, &QAction::triggered, this, [this] { setTextPercent(textPercent() + textPercentStep); });
    connect(actions.smallerText, &QAction::triggered, this,
            [this] { setTextPercent(textPercent() - textPercentStep); });
    connect(actions.usualText, &QAction::triggered, this, [this] { setTextPercent(usualTextPercent); });
    apply();
}

void Appearance::followSystem()
{
    if (chosenTheme().isEmpty()) {
        apply();
    }
}

QString Appearance::chosenTheme() const
{
    const QString name = m_preferences.value(themeKey).toString();
    return name == "dark" || name == "light" ? name : QString();
}

int Appearance::textPercent() const
{
    return m_preferences.number(textPercentKey, usualTextPercent, leastTextPercent, mostTextPercent);
}

void Appearance::setTextPercent(int percent)
{
    if (percent != textPercent() && percent >= leastTextPercent && percent <= mostTextPercent) {
        m_preferences.set(textPercentKey, percent);
        apply();
        emit textSizeChanged();
    }
}

void Appearance::apply()
{
    m_theme = Theme(chosenTheme().isEmpty() ? uncoverSystemTheme() : chosenTheme(), textPercent());
    m_theme.apply();
}

} // namespace muster::ui
