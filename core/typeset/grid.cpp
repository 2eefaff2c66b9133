#include "typeset/grid.h"

#include "reports/document.h"
#include "typeset/pages.h"

#include <algorithm>
#include <cmath>

namespace muster::typeset {
namespace {

Typeface faceOf(reports::ColumnKind kind, bool stressed)
{
    return kind == reports::ColumnKind::Code ? Typeface::Code : stressed ? Typeface::Strong : Typeface::Body;
}

struct Need {
    /// With this much no cell wraps.
    qreal widest = 0;
    /// Its claim on room that is short. Zero for a column that does not wrap.
    qreal weight = 0;
};

// From a sample and the longest cell. Should a wider one slip through, it wraps.
Need needOf(const reports::Section& section, qsizetype column, qreal room, const QPaintDevice& page)
{
    constexpr qsizetype mostSampled = 300;
    const reports::ColumnKind kind = section.columns[column].kind;
    const auto widthOf = [&](const QString& text, Typeface face) {
        return Paragraph(text, face, room, page).naturalWidth() + 2 * point;
    };
    const auto widthIn = [&](const reports::ReportRow& row) {
        return widthOf(row.cells.value(column), faceOf(kind, row.stressed));
    };
    const auto lengthIn = [column](const reports::ReportRow& row) {
        return std::pair(row.cells.value(column).size(), row.stressed);
    };
    const qreal heading = widthOf(section.columns[column].heading, Typeface::Strong);
    qreal widest = std::max(heading, widthIn(*std::ranges::max_element(section.rows, {}, lengthIn)));
    qreal sum = 0;
    int sampled = 0;
    for (qsizetype row = 0; row < section.rows.size(); row += section.rows.size() / mostSampled + 1) {
        const qreal width = widthIn(section.rows[row]);
        widest = std::max(widest, width);
        sum += width;
        ++sampled;
    }
    if (kind != reports::ColumnKind::Text) {
        return {std::min(widest, room / 5)};
    }
    const qreal usual = std::max(heading, sum / sampled);
    return {widest, std::sqrt(usual + widest / 4)};
}

// Shares `room` among the section's columns. Short kinds get what they need, and text the rest, by how much there is.
QList<qreal> columnWidths(const reports::Section& section, qreal room, const QPaintDevice& page)
{
    const qsizetype count = section.columns.size();
    QList<Need> needs(count);
    QList<qsizetype> order(count);
    qreal weights = 0;
    for (qsizetype column = 0; column < count; ++column) {
        needs[column] = needOf(section, column, room, page);
        order[column] = column;
        weights += needs[column].weight;
    }
    // The most easily satisfied first, so that what they do not need goes to the others.
    std::ranges::sort(order, {}, [&needs](qsizetype column) {
        return needs[column].weight > 0 ? needs[column].widest / needs[column].weight : 0;
    });
    QList<qreal> widths(count);
    qreal left = room;
    for (const qsizetype column : std::as_const(order)) {
        const Need& need = needs[column];
        widths[column] = need.weight > 0 ? std::min(need.widest, left * need.weight / weights) : need.widest;
        left -= widths[column];
        weights -= need.weight;
    }
    for (qreal& width : widths) {
        width += left / static_cast<qreal>(count);
    }
    return widths;
}

constexpr qreal gutter = 10 * point;
constexpr qreal padding = 2.25 * point;

int linesIn(const auto& cells)
{
    int lines = 1;
    for (const auto& cell : cells) {
        lines = std::max(lines, cell->lineCount());
    }
    return lines;
}

} // namespace

void Grid::set()
{
    // A title is never left alone at the foot of a page.
    m_pages.advance(14 * point);
    if (m_pages.room() < (m_section.rows.isEmpty() ? 32 : 110) * point) {
        m_pages.turn();
    }
    m_pages.write(m_section.title, Typeface::Heading);
    if (!m_section.note.isEmpty()) {
        m_pages.write(m_section.note, Typeface::Body);
    }
    if (m_section.rows.isEmpty()) {
        return;
    }
    const qreal gutters = gutter * static_cast<qreal>(m_section.columns.size() - 1);
    m_widths = columnWidths(m_section, m_pages.width() - gutters, m_pages.device());
    setHeadings();
    for (const reports::ReportRow& row : m_section.rows) {
        setRow(cellsOf(row));
    }
}

void Grid::setHeadings()
{
    Cells cells;
    cells.reserve(m_widths.size());
    for (qsizetype column = 0; column < m_widths.size(); ++column) {
        cells.push_back(std::make_shared<const Paragraph>(m_section.columns[column].heading, Typeface::Strong,
                                                          m_widths[column], m_pages.device()));
    }
    m_pages.advance(3 * padding);
    for (int line = 0; line < linesIn(cells); ++line) {
        setLine(cells, line);
    }
    m_pages.advance(padding);
    m_pages.rule(0.75 * point);
}

// A row stays on one page, unless it would leave much of this one empty or fit on none.
void Grid::setRow(const Cells& cells)
{
    const int lines = linesIn(cells);
    const qreal height = lines * lineHeightOf(Typeface::Body) + 2 * padding;
    if (height > m_pages.room() && m_pages.room() < m_pages.height() / 3) {
        continueOverleaf();
    }
    m_pages.advance(padding);
    for (int line = 0; line < lines; ++line) {
        if (m_pages.room() < lineHeightOf(Typeface::Body)) {
            continueOverleaf();
            m_pages.advance(padding);
        }
        setLine(cells, line);
    }
    m_pages.advance(padding);
    m_pages.rule(0.25 * point, Qt::gray);
}

void Grid::setLine(const Cells& cells, int line)
{
    qreal x = 0;
    for (qsizetype column = 0; column < m_widths.size(); ++column) {
        if (const Paragraph& cell = *cells[column]; line < cell.lineCount()) {
            const bool isNumber = m_section.columns[column].kind == reports::ColumnKind::Number;
            m_pages.place(cell, line, x, isNumber ? Qt::AlignRight : Qt::AlignLeft);
        }
        x += m_widths[column] + gutter;
    }
    m_pages.advance(lineHeightOf(Typeface::Body));
}

Grid::Cells Grid::cellsOf(const reports::ReportRow& row)
{
    constexpr std::size_t mostKept = 4000;
    if (m_recent.size() > mostKept) {
        m_recent.clear();
    }
    Cells cells;
    cells.reserve(m_widths.size());
    for (qsizetype column = 0; column < m_widths.size(); ++column) {
        const QString text = row.cells.value(column);
        const Typeface face = faceOf(m_section.columns[column].kind, row.stressed);
        std::shared_ptr<const Paragraph>& cell = m_recent[{column, face, text}];
        if (!cell) {
            cell = std::make_shared<const Paragraph>(text, face, m_widths[column], m_pages.device());
        }
        cells.push_back(cell);
    }
    return cells;
}

void Grid::continueOverleaf()
{
    m_pages.turn();
    m_pages.write(m_section.title + ", continued", Typeface::Heading);
    setHeadings();
}

} // namespace muster::typeset
