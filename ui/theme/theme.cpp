#include "ui/theme/theme.h"

#include <QApplication>
#include <QFile>
#include <QFontDatabase>
#include <QJsonDocument>
#include <QJsonObject>
#include <QPalette>

namespace muster::ui {
namespace {

QByteArray themeFile(const QString& name)
{
    QFile file(":/themes/" + name);
    if (!file.open(QIODevice::ReadOnly)) {
        fail(ErrorCode::NotFound, "There is no theme file " + quoted(name) + '.');
    }
    return file.readAll();
}

QFont fontFor(Face face, int textPercent)
{
    const QFont system = QFontDatabase::systemFont(QFontDatabase::GeneralFont);
    const auto make = [&](double scale, QFont::Weight weight) {
        QFont font(QStringList{face == Face::Mono ? "JetBrains Mono" : "Inter"});
        font.setStyleHint(face == Face::Mono ? QFont::Monospace : QFont::SansSerif);
        font.setPointSizeF(std::max(system.pointSizeF(), 10.0) * scale * textPercent / 100);
        font.setWeight(weight);
        return font;
    };
    switch (face) {
    case Face::Body: break;
    case Face::Medium: return make(1, QFont::Medium);
    case Face::Strong: return make(1, QFont::DemiBold);
    case Face::Small:
    case Face::Mono: return make(0.9, QFont::Normal);
    case Face::Section: {
        QFont font = make(0.825, QFont::DemiBold);
        font.setLetterSpacing(QFont::PercentageSpacing, 106);
        return font;
    }
    case Face::Heading: return make(1.275, QFont::DemiBold);
    case Face::Title: return make(1.6, QFont::Bold);
    }
    return make(1, QFont::Normal);
}

} // namespace

Theme::Theme(const QString& name, int textPercent)
{
    const QJsonObject values = QJsonDocument::fromJson(themeFile(name + ".json")).object();
    for (const char* token : namesOf(Token{})) {
        m_colours.append(QColor::fromString(values.value(QLatin1String(token)).toString()));
        if (!m_colours.last().isValid()) {
            fail(ErrorCode::Malformed, "The theme " + quoted(name) + " has no colour for " + quoted(token) + '.');
        }
    }
    for (const char* face : namesOf(Face{})) {
        m_fonts.append(fontFor(named<Face>(face), textPercent));
    }
}

QString Theme::nameFor(const QPalette& palette)
{
    const bool isDark = palette.color(QPalette::Window).lightness() < palette.color(QPalette::WindowText).lightness();
    return isDark ? "dark" : "light";
}

void Theme::apply() const
{
    QPalette palette(colour(Token::Control), colour(Token::Page));
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, colour(Token::Text));
        palette.setColor(QPalette::Disabled, role, colour(Token::Disabled));
    }
    palette.setColor(QPalette::Base, colour(Token::Page));
    palette.setColor(QPalette::AlternateBase, colour(Token::Panel));
    palette.setColor(QPalette::PlaceholderText, colour(Token::Muted));
    palette.setColor(QPalette::Highlight, colour(Token::Primary));
    palette.setColor(QPalette::HighlightedText, colour(Token::OnPrimary));
    palette.setColor(QPalette::Link, colour(Token::Accent));

    if (qApp->styleSheet().isEmpty()) {
        QApplication::setStyle("Fusion");
    }
    // Widgets that a style sheet has styled keep the palette and font that they had.
    qApp->setStyleSheet({});
    QApplication::setPalette(palette);
    QApplication::setFont(font(Face::Body));
    qApp->setStyleSheet(styleSheet());
}

QString Theme::styleSheet() const
{
    QString sheet;
    for (const char* token : namesOf(Token{})) {
        sheet += QString("QLabel[tone=\"%1\"], QPushButton[kind][tone=\"%1\"] { color: ${%1}; }\n").arg(token);
    }
    for (const char* name : namesOf(Face{})) {
        const QFont& face = font(named<Face>(name));
        sheet +=
            QString("QLabel[face=\"%1\"] { font-family: \"%2\"; font-size: %3pt; font-weight: %4; }\n")
                .arg(name, face.families().first(), QString::number(face.pointSizeF()), QString::number(face.weight()));
    }
    // The platform may have fonts of its own for these.
    sheet += QString("QMenuBar, QMenu, QToolTip { font-family: \"%1\"; font-size: %2pt; }\n")
                 .arg(font(Face::Body).families().first(), QString::number(font(Face::Body).pointSizeF()));
    sheet += QString::fromUtf8(themeFile("console.qss"));
    for (const char* token : namesOf(Token{})) {
        sheet.replace(QString("${%1}").arg(token), colour(named<Token>(token)).name());
    }
    return sheet;
}

} // namespace muster::ui
