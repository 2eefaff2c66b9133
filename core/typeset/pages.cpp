#include "typeset/pages.h"

namespace muster::typeset {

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
