#pragma once

#include "base/bytes.h"

#include <QString>

namespace muster::sheets {

/// The text of a file in UTF-8, UTF-16 or UTF-32, without byte-order marks and with `\n` for every line end. A code
/// page cannot be told from the bytes, so none is guessed. Throws `Unsupported`, or `Malformed` for damaged text.
QString decodeText(ByteView file);

} // namespace muster::sheets
