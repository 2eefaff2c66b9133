#pragma once

#include "site/ledger/ledger.h"

namespace muster::site {

/// How long radios are given to come back after a roll. They come one by one, so with a group key that took over
/// sooner the first would talk to others that lack it.
inline constexpr std::chrono::minutes timeToReconnect{5};

/// Differs whenever the KMS's master secrets, the token key or the TLS authority may, and is cheap to compare.
struct KeysEdition {
    static KeysEdition of(const Ledger& ledger)
    {
        return {ledger.state().policy().keysEdition, ledger.replication().reading()};
    }

    int rolls = 0;
    /// A database that has lost transactions may have other keys after as many rolls.
    int reading = 0;

    bool operator==(const KeysEdition&) const = default;
};

} // namespace muster::site
