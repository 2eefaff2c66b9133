#pragma once

#include "mikey/sealer.h"
#include "model/states.h"

namespace muster::documents {

/// All that depends on who made a radio or a partner. Muster reads every form from everybody, unless a rule here says
/// otherwise.
struct DialectRules {
    /// For every I_MESSAGE to it. A group in the draft format keeps that format, since its key IDs depend on it.
    mikey::MessageStyle style;
    /// Whether it can open the keys of such a group.
    bool readsDraftFormat = true;
    /// The peer refuses an I_MESSAGE that is older than this.
    std::optional<std::chrono::seconds> oldestMessage;
    /// If false, the peer can neither sign a request to the KMS nor unwrap the answer.
    bool usesTransportKeys = true;
    /// If false, the peer keeps only the last key set of an answer.
    bool takesSeveralKeySets = true;
    /// The peer leaves Status at 0 on the live keys that it sends, which from anybody else is a revocation.
    bool sendsLiveKeysWithZeroStatus = false;
    /// The peer hands over a revoked key like a live one, and talks with the last key of a NOTIFY.
    bool talksWithLastKey = false;
    /// If false, the peer reads only one GKTP in a NOTIFY.
    bool takesSeveralGktps = true;
    /// If false, the peer refuses a key that it has, if that comes again with another expiry.
    bool takesChangedKey = true;
};

const DialectRules& rulesOf(Dialect dialect);

} // namespace muster::documents
