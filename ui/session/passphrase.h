#pragma once

#include "base/bytes.h"
#include "platform/process.h"

namespace muster::ui {

/// A passphrase on its way to the site, in UTF-8. It wipes itself.
class Passphrase {
public:
    explicit Passphrase(ByteView bytes) : m_bytes(copyOf(bytes)) {}
    Passphrase(const Passphrase&) = default;
    Passphrase& operator=(const Passphrase&) = delete;
    ~Passphrase() { platform::wipeMemory(m_bytes); }

    ByteView reveal() const { return m_bytes; }

private:
    Bytes m_bytes;
};

} // namespace muster::ui
