#pragma once

#include "base/clock.h"
#include "mikey/keys.h"

#include <optional>

// Signalling under a CSK (unicast), an SPK (between servers) or a MuSiK (multicast): TS 33.180 clauses 9.2 and 9.4.
namespace muster::media {

/// The tag of its ID says which of the three it is.
struct SignallingKey {
    static SignallingKey fresh(mikey::Purpose purpose, crypto::Random& random);

    mikey::SymmetricKey key;
    mikey::KeyId id;
    mikey::Rand rand{};

    bool operator==(const SignallingKey&) const = default;
};

/// One SRTCP packet, with an SSRC of its own.
Bytes protectControl(const SignallingKey& key, ByteView payload, crypto::Random& random);
/// One MCData protected payload.
Bytes protectData(const SignallingKey& key, ByteView payload, Instant time, crypto::Random& random);

/// By the first octet.
bool isMcData(ByteView packet);
/// The MKI of SRTCP, or the DPPK-ID of an MCData payload. Nothing for what is neither.
std::optional<mikey::KeyId> signallingKeyIdOf(ByteView packet);
/// Takes either kind, and keeps no state against replays. Throws `Malformed` or `CannotDecrypt`.
Bytes openSignalling(const SignallingKey& key, ByteView packet);

} // namespace muster::media
