#pragma once

#include "typeset/pages.h"

#include <map>
#include <memory>

namespace muster::typeset {

/// Sets one section: its title, and its rows under headings that each page repeats.
class Grid {
public:
    Grid(const reports::Section& section, Pages& pages) : m_section(section), m_pages(pages) {}

    void set();

private:
    using Cells = std::vector<std::shared_ptr<const Paragraph>>;

    void setHeadings();
    void setRow(const Cells& cells);
    void setLine(const Cells& cells, int line);
    Cells cellsOf(const reports::ReportRow& row);
    void continueOverleaf();

    const reports::Section& m_section;
    Pages& m_pages;
    QList<qreal> m_widths;
    /// Most cells repeat one not far above. By column, face and text.
    std::map<std::tuple<qsizetype, Typeface, QString>, std::shared_ptr<const Paragraph>> m_recent;
};

} // namespace muster::typeset
