#pragma once

#include "base/bytes.h"
#include "base/error.h"

#include <QString>

namespace muster::sheets {

struct DecodedText {
    /// Without byte-order marks, and with `\n` for every line end.
    QString text;
    QString encoding;
    /// For a code page that was assumed: a sentence with a word by which to check it.
    QString warning;
};

/// Without an `encoding`, finds UTF-8, UTF-16 and UTF-32. Other text is read as Windows-1252 only if uchardet finds it
/// western. Throws `Unsupported`, or `Malformed` for damaged text.
DecodedText decodeText(ByteView file, const QString& encoding = {});

/// Whether naming another encoding may mend what `decodeText` has refused.
bool asksForEncoding(const Error& refusal);

} // namespace muster::sheets
