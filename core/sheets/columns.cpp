#include "sheets/columns.h"

namespace muster::sheets {

QString Mistake::sentence() const
{
    const QString place = placeOf(line, column);
    return place.isEmpty() ? text : place + ": " + text;
}

QString placeOf(qsizetype line, qsizetype column)
{
    if (line == 0) {
        return column == 0 ? QString() : "Column " + QString::number(column);
    }
    return "Line " + QString::number(line) + (column == 0 ? QString() : ", column " + QString::number(column));
}

} // namespace muster::sheets
