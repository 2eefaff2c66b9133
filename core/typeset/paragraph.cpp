#include "typeset/paragraph.h"

#include <QFontMetricsF>
#include <QGlyphRun>

#include <algorithm>

namespace muster::typeset {
namespace {

qreal sizeOf(Typeface face)
{
    switch (face) {
    case Typeface::Title: return 16 * point;
    case Typeface::Lead:
    case Typeface::Heading: return 11 * point;
    case Typeface::Small: return 7.5 * point;
    default: return 8.5 * point;
    }
}

bool isAscii(const QString& text)
{
    return std::ranges::all_of(text, [](QChar c) { return c.unicode() < 0x80; });
}

QFont makeFont(Typeface face, bool shaped)
{
    const bool isCode = face == Typeface::Code;
    QFont font(QStringList{isCode ? "JetBrains Mono" : "Inter"});
    // Shaping would swap in ligatures and raised punctuation, which a PDF reader then cannot search or copy.
    font.setStyleHint(isCode ? QFont::Monospace : QFont::SansSerif,
                      shaped ? QFont::PreferDefault : QFont::PreferNoShaping);
    font.setHintingPreference(QFont::PreferNoHinting);
    font.setPixelSize(qRound(sizeOf(face) * (isCode ? 0.94 : 1)));
    font.setBold(face == Typeface::Title || face == Typeface::Heading || face == Typeface::Strong);
    return font;
}

// Latin, Greek and Cyrillic letters and common punctuation stand side by side as they are.
bool needsShaping(const QString& text)
{
    return std::ranges::any_of(
        text, [](QChar c) { return c.unicode() >= 0x300 && (c.isMark() || (c.unicode() >= 0x530 && !c.isPunct())); });
}

// Such a character in a name would turn the rest of its sentence around.
QString withoutOverrides(QString text)
{
    const auto overrides = [](QChar c) {
        return (c.unicode() >= 0x202a && c.unicode() <= 0x202e) || (c.unicode() >= 0x2066 && c.unicode() <= 0x2069);
    };
    if (std::ranges::any_of(std::as_const(text), overrides)) {
        std::ranges::replace_if(text, overrides, QChar(QChar::ReplacementCharacter));
    }
    return text;
}

} // namespace

qreal lineHeightOf(Typeface face)
{
    return 1.35 * sizeOf(face);
}

Paragraph::Paragraph(const QString& text, Typeface face, qreal width, const QPaintDevice& page)
    : m_layout(withoutOverrides(text), makeFont(face, needsShaping(text)), &page), m_face(face)
{
    QTextOption option(Qt::AlignLeft | Qt::AlignAbsolute);
    option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
    option.setTextDirection(Qt::LeftToRight);
    option.setUseDesignMetrics(true);
    m_layout.setTextOption(option);
    m_layout.setCacheEnabled(true);
    m_layout.beginLayout();
    for (QTextLine line = m_layout.createLine(); line.isValid(); line = m_layout.createLine()) {
        line.setLineWidth(width);
    }
    m_layout.endLayout();
}

qreal Paragraph::naturalWidth() const
{
    qreal widest = 0;
    for (int line = 0; line < lineCount(); ++line) {
        widest = std::max(widest, m_layout.lineAt(line).naturalTextWidth());
    }
    return widest;
}

bool Paragraph::lacksGlyphs() const
{
    return !isAscii(m_layout.text()) && std::ranges::any_of(m_layout.glyphRuns(), [](const QGlyphRun& run) {
        return run.glyphIndexes().contains(0);
    });
}

// The baseline goes by the face alone, so that cells line up whatever fonts stand in for their characters.
void Paragraph::drawLine(QPainter& painter, int line, QPointF topLeft, Qt::Alignment alignment) const
{
    const QTextLine set = m_layout.lineAt(line);
    const qreal indent = alignment == Qt::AlignRight ? set.width() - set.naturalTextWidth() : 0;
    set.draw(&painter, topLeft + QPointF(indent, 1.03 * sizeOf(m_face) - set.ascent()));
}

QString shortened(const QString& text, Typeface face, qreal width, const QPaintDevice& page)
{
    // Metrics and layout round differently.
    return QFontMetricsF(makeFont(face, needsShaping(text)), &page).elidedText(text, Qt::ElideMiddle, 0.97 * width);
}

} // namespace muster::typeset
