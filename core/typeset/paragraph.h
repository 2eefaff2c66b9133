#pragma once

#include <QTextLayout>

namespace muster::typeset {

/// Lengths are in the page's dots. Qt keeps glyphs in its cache only up to 64 dots, which rules out finer ones.
inline constexpr int dotsPerInch = 288;
inline constexpr qreal point = dotsPerInch / 72.0;

enum class Typeface { Title, Lead, Heading, Body, Strong, Code, Small };

qreal lineHeightOf(Typeface face);

/// Plain text, broken into lines of equal height: between words if it can be, and anywhere if it must.
class Paragraph {
public:
    Paragraph(const QString& text, Typeface face, qreal width, const QPaintDevice& page);

    int lineCount() const { return m_layout.lineCount(); }
    /// Of its longest line.
    qreal naturalWidth() const;
    /// Whether it has a character that no installed font has.
    bool lacksGlyphs() const;
    void drawLine(QPainter& painter, int line, QPointF topLeft, Qt::Alignment alignment = Qt::AlignLeft) const;

private:
    QTextLayout m_layout;
    Typeface m_face;
};

/// On one line, with an ellipsis in the middle if need be.
QString shortened(const QString& text, Typeface face, qreal width, const QPaintDevice& page);

} // namespace muster::typeset
