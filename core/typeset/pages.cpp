#include "typeset/pages.h"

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

Pages::Pages(const reports::Document& document, QPdfWriter& writer, QPainter* painter, int total)
    : m_document(document), m_writer(writer), m_painter(painter), m_total(total)
{
    paintFoot();
}

qreal Pages::height() const
{
    return m_writer.height() - lineHeightOf(Typeface::Small) - 10 * point;
}

void Pages::turn()
{
    ++m_number;
    m_y = 0;
    if (m_painter != nullptr) {
        m_writer.newPage();
    }
    paintFoot();
}

void Pages::write(const QString& text, Typeface face, qreal indent)
{
    const Paragraph paragraph(text, face, width() - indent, m_writer);
    for (int line = 0; line < paragraph.lineCount(); ++line) {
        if (room() < lineHeightOf(face)) {
            turn();
        }
        place(paragraph, line, indent);
        advance(lineHeightOf(face));
    }
}

void Pages::place(const Paragraph& paragraph, int line, qreal x, Qt::Alignment alignment)
{
    if (m_painter != nullptr) {
        paragraph.drawLine(*m_painter, line, {x, m_y}, alignment);
    } else if (line == 0 && !m_lackedGlyphs) {
        m_lackedGlyphs = paragraph.lacksGlyphs();
    }
}

void Pages::rule(qreal thickness, const QColor& colour)
{
    if (m_painter != nullptr) {
        m_painter->fillRect(QRectF(0, m_y - thickness / 2, width(), thickness), colour);
    }
}

void Pages::paintFoot()
{
    if (m_painter == nullptr) {
        return;
    }
    const auto put = [this](const QString& text, qreal from, qreal to, Qt::Alignment alignment) {
        const qreal span = (to - from) * width();
        Paragraph(shortened(text, Typeface::Small, span, m_writer), Typeface::Small, span, m_writer)
            .drawLine(*m_painter, 0, {from * width(), m_writer.height() - lineHeightOf(Typeface::Small)}, alignment);
    };
    put(m_document.title, 0, 0.36, Qt::AlignLeft);
    put(m_document.origin, 0.37, 0.88, Qt::AlignLeft);
    put(QString("Page %1 of %2").arg(m_number).arg(m_total), 0.88, 1, Qt::AlignRight);
}

} // namespace muster::typeset
