#pragma once

#include "mikey/sealer.h"
#include "model/owed.h"
#include "site/rules/keys/rekeying.h"

namespace muster::site {

/// The NOTIFYs that bring a receiver what it is owed in one group, in order, each as its keys in order. Normally there
/// is one. There is none if nothing is owed or may be sent. A key of `owed` that is in none must not be marked as sent.
QList<QList<KeyNumber>> keysInSendingOrder(const SiteState& state, const Owed& owed, Dialect dialect);

/// Addresses GMKs and MuSiKs, reading each secret once. Keep it for one batch.
class Envelopes {
public:
    Envelopes(const Ledger& ledger, Instant time) : m_ledger(ledger), m_time(time) {}

    /// For a revoked or retired key, its revocation.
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
