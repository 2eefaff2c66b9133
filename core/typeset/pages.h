#pragma once

#include "reports/document.h"
#include "typeset/paragraph.h"

#include <QPainter>
#include <QPdfWriter>

namespace muster::typeset {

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
