#include "typeset/columns.h"

#include <algorithm>
#include <cmath>

namespace muster::typeset {
namespace {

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

} // namespace

Typeface faceOf(reports::ColumnKind kind, bool stressed)
{
    return kind == reports::ColumnKind::Code ? Typeface::Code : stressed ? Typeface::Strong : Typeface::Body;
}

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

} // namespace muster::typeset
