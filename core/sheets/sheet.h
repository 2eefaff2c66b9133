#pragma once

#include <QStringList>

namespace muster::sheets {

struct SheetRow {
    /// The line on which the row starts, from 1.
    qsizetype line = 0;
    /// Without the spaces around them.
    QStringList cells;

    qsizetype filledCells() const { return cells.size() - cells.count(QString()); }
};

/// The rows of a text file, or of one sheet of a workbook. Blank ones are left out.
struct Sheet {
    QString name;
    bool isHidden = false;
    QList<SheetRow> rows;
};

inline QString withoutPadding(QStringView text)
{
    constexpr char16_t zeroWidthSpace = 0x200b;
    const auto isPadding = [](QChar c) { return c.isSpace() || c == zeroWidthSpace; };
    while (!text.isEmpty() && isPadding(text.front())) {
        text = text.sliced(1);
    }
    while (!text.isEmpty() && isPadding(text.back())) {
        text.chop(1);
    }
    return text.toString();
}

} // namespace muster::sheets
