#pragma once

#include "reports/document.h"

namespace muster::app {

/// Has the program `muster-typeset` make the PDF.
QByteArray typesetApart(const reports::Document& document);

} // namespace muster::app
