#pragma once

#include "crypto/secret.h"

namespace muster::documents {

/// Converts a file that was saved as UTF-16 or UTF-32, in buffers that wipe themselves. The encoding shows in a byte
/// order mark, or in how `likelyStart` is written if the file starts with it. Any other file comes back unchanged.
crypto::SecretBytes toUtf8(ByteView bytes, char16_t likelyStart = 0);

std::string_view withoutByteOrderMark(std::string_view utf8);

} // namespace muster::documents
