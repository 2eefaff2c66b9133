#pragma once

#include "base/bytes.h"

#include <functional>
#include <map>
#include <string>

namespace muster::tests {

/// One of our parsers, and well-formed inputs to start from.
struct FuzzTarget {
    std::function<void(ByteView)> parse;
    std::function<std::vector<Bytes>()> seeds;

    /// Says whether the input was taken. Throws what a parser must not: anything but an `Error`, or an internal one.
    bool run(ByteView input) const;
};

const std::map<std::string, FuzzTarget>& fuzzTargets();

/// These are in files of their own.
FuzzTarget backupTarget();
FuzzTarget xmlTarget();
FuzzTarget operatorRequestTarget();

} // namespace muster::tests
