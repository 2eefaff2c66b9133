#pragma once

#include <QString>

namespace muster::sheets {

/// The code of a number format that a workbook gives only by its number, as far as `numberAsText` cares.
QString builtInFormat(int number);

/// A numeric cell's value as text. A format of zeros and literals, such as `00000` or `"E"000`, is applied, so leading
/// zeros survive. A date is written as ISO 8601, and a number too long to be exact with an exponent.
QString numberAsText(const QString& value, const QString& format);

} // namespace muster::sheets
