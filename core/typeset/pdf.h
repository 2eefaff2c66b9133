#pragma once

#include "reports/document.h"

#include <QPageSize>

namespace muster::typeset {

/// Letter in the countries that use it, and otherwise A4. `locale` is a name such as `en_US.UTF-8`.
QPageSize::PageSizeId paperFor(const QString& locale);

/// Black on white, in landscape, on the paper of the user's locale. Its fonts need a `QGuiApplication`, but any thread
/// may call it.
QByteArray pdfOf(const reports::Document& document);

} // namespace muster::typeset
