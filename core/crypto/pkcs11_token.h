#pragma once

#include "crypto/key_box.h"

namespace muster::crypto {

/// A P-256 key pair that never leaves a PKCS#11 token.
struct TokenKey {
    enum class IfMissing { Fail, Generate };

    /// `uri` is of RFC 7512. Without a `module-path` it looks through the modules that p11-kit knows. The PIN is its
    /// `pin-value`, or is in the file that its `pin-source` names. Without an `object` or an `id`, the key pair is that
    /// with the label "Muster". Throws `InvalidValue` or `NoKey`, whose sentences never repeat the URI.
    static TokenKey open(const std::string& uri, IfMissing ifMissing);

    std::string tokenLabel;
    std::unique_ptr<BoxKey> key;
};

} // namespace muster::crypto
