#pragma once

#include "model/names.h"

#include <QColor>
#include <QFont>

#include <array>

class QPalette;

namespace muster::ui {

/// A colour, named for its purpose. Each file in `resources/themes` gives every one a value.
enum class Token {
    Page,
    Sidebar,
    Panel,
    Control,
    Hover,
    Selection,
    Rule,
    Border,
    Outline,
    Text,
    Muted,
    Disabled,
    Primary,
    PrimaryHover,
    OnPrimary,
    Accent,
    Good,
    Unproven,
    Warning,
    WarningFill,
    WarningBorder,
    Danger,
    DangerFill,
    DangerBorder,
    DangerSolid,
};

inline EnumNames namesOf(Token /*unused*/)
{
    static constexpr std::array names{"page",           "sidebar",  "panel",       "control",       "hover",
                                      "selection",      "rule",     "border",      "outline",       "text",
                                      "muted",          "disabled", "primary",     "primary-hover", "on-primary",
                                      "accent",         "good",     "unproven",    "warning",       "warning-fill",
                                      "warning-border", "danger",   "danger-fill", "danger-border", "danger-solid"};
    return names;
}

/// A font, named for its purpose. Sizes follow the system's.
enum class Face { Body, Medium, Strong, Small, Section, Mono, Heading, Title };

inline EnumNames namesOf(Face /*unused*/)
{
    static constexpr std::array names{"body", "medium", "strong", "small", "section", "mono", "heading", "title"};
    return names;
}

/// The console's colours and fonts. Widgets that paint ask it each time, so that it can change under them.
class Theme {
public:
    /// `name` is that of a file in `resources/themes`. Throws `NotFound` or `Malformed`.
    explicit Theme(const QString& name = QStringLiteral("dark"), int textPercent = 100);

    /// The theme that is as dark or as light as this palette.
    static QString nameFor(const QPalette& palette);

    QColor colour(Token token) const { return m_colours[static_cast<qsizetype>(token)]; }
    const QFont& font(Face face) const { return m_fonts[static_cast<qsizetype>(face)]; }

    /// Sets the application's style, palette, font and style sheet.
    void apply() const;

private:
    QString styleSheet() const;

    QList<QColor> m_colours;
    QList<QFont> m_fonts;
};

} // namespace muster::ui
