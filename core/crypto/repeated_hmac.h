#pragma once

#include "crypto/hash.h"

#include <memory>

namespace muster::crypto {

/// HMAC-SHA-256 of many short messages under one key, which is prepared only once. For one thread at a time.
class RepeatedHmac {
public:
    explicit RepeatedHmac(ByteView key);

    Mac operator()(ByteView data) const;

private:
    struct Context;
    std::shared_ptr<Context> m_context;
};

} // namespace muster::crypto
