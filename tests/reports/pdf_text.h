#pragma once

#include <QStringList>

namespace muster::tests {

/// What Poppler reads on each page, line by line as it is laid out, with single spaces.
QStringList pagesOf(const QByteArray& pdf);
/// All of it, in the order in which it was painted and without white space, so that wrapping hides nothing.
QString squeezedTextOf(const QByteArray& pdf);

} // namespace muster::tests
