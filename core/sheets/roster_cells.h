#pragma once

#include "model/ids.h"

#include <QStringList>

/// What one cell of a roster means, in any layout. Each throws `InvalidValue`, also for the marks that a spreadsheet
/// leaves where it has changed a value.
namespace muster::sheets {

UserId idInCell(const QString& cell, const QString& domain);
/// Empty for an empty cell.
QString nameInCell(const QString& cell);
QStringList groupsInCell(const QString& cell);

} // namespace muster::sheets
