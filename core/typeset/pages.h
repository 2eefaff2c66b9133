#pragma once

#include "reports/document.h"

#include <QPainter>
#include <QPdfWriter>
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

/// A document's pages, filled from top to bottom. Each page names how many there are, so they are gone through twice:
/// once to count them, and once to paint.
class Pages {
public:
    /// Without a painter it only counts, and `total` is not used.
    Pages(const reports::Document& document, QPdfWriter& writer, QPainter* painter, int total);

    const QPaintDevice& device() const { return m_writer; }
    qreal width() const { return m_writer.width(); }
    /// What an empty page holds, and what is left of this one.
    qreal height() const;
    qreal room() const { return height() - m_y; }
    int number() const { return m_number; }
    bool lackedGlyphs() const { return m_lackedGlyphs; }

    void turn();
    void advance(qreal by) { m_y += by; }
    /// Across the page, and on to further pages if need be.
    void write(const QString& text, Typeface face, qreal indent = 0);

    // These do not advance.
    void place(const Paragraph& paragraph, int line, qreal x, Qt::Alignment alignment = Qt::AlignLeft);
    void rule(qreal thickness, const QColor& colour = Qt::black);

private:
    void paintFoot();

    const reports::Document& m_document;
    QPdfWriter& m_writer;
    QPainter* m_painter;
    int m_total;
    int m_number = 1;
    qreal m_y = 0;
    bool m_lackedGlyphs = false;
};

} // namespace muster::typeset
