#pragma once

#include "model/names.h"

#include <QStringList>

namespace muster::reports {

enum class ColumnKind {
    /// Wraps, and shares the width that the others leave.
    Text,
    /// Short, and kept on one line: a state.
    Word,
    /// The same in a face whose characters cannot be mistaken: a key ID, a time.
    Code,
    /// The same, set to the right.
    Number,
};

inline EnumNames namesOf(ColumnKind /*unused*/)
{
    static constexpr std::array names{"text", "word", "code", "number"};
    return names;
}

struct ReportColumn {
    QString heading;
    ColumnKind kind = ColumnKind::Text;

    void fields(auto& field)
    {
        field("heading", heading);
        field("kind", kind);
    }
};

struct ReportRow {
    /// One for each column.
    QStringList cells;
    /// It needs the reader's attention.
    bool stressed = false;

    void fields(auto& field)
    {
        field("cells", cells);
        field("stressed", stressed);
    }
};

struct Section {
    QString title;
    /// Under the title. Without rows, it is all that is shown.
    QString note;
    QList<ReportColumn> columns;
    QList<ReportRow> rows;

    void fields(auto& field)
    {
        field("title", title);
        field("note", note);
        field("columns", columns);
        field("rows", rows);
    }
};

struct ReportFact {
    QString label;
    QString value;

    void fields(auto& field)
    {
        field("label", label);
        field("value", value);
    }
};

/// A report as people read it, yet to be set on pages. All of it is plain text.
struct Document {
    QString title;
    /// The site, the time and the operator. It stands under the title and at the foot of each page.
    QString origin;
    /// What a reader with no time must know, in a sentence or two.
    QString summary;
    QList<ReportFact> facts;
    QList<Section> sections;

    void fields(auto& field)
    {
        field("title", title);
        field("origin", origin);
        field("summary", summary);
        field("facts", facts);
        field("sections", sections);
    }
};

} // namespace muster::reports
