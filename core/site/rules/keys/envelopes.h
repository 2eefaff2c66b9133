#pragma once

#include "mikey/sealer.h"
#include "site/rules/keys/rekeying.h"

namespace muster::site {

/// Addresses GMKs and MuSiKs, reading each secret once. Keep it for one batch.
class Envelopes {
public:
    Envelopes(const Ledger& ledger, Instant time) : m_ledger(ledger), m_time(time) {}

    /// For a revoked key, its revocation.
    mikey::Envelope to(const User& user, KeyNumber key);
    mikey::Envelope to(const std::string& responder, Dialect dialect, KeyNumber key);

private:
    struct Unaddressed {
        mikey::Envelope envelope;
        Service service = Service::Mcptt;
    };

    const Unaddressed& unaddressed(KeyNumber number);

    const Ledger& m_ledger;
    Instant m_time;
    std::map<KeyNumber, Unaddressed> m_unaddressed;
};

} // namespace muster::site
