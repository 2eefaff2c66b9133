#pragma once

#include "documents/common/protection_keys.h"

#include <optional>

namespace muster::documents {

/// What a radio shares with its KMS out of band (TS 33.180 clause 5.3 and annex D).
struct TransportKeys {
    mikey::TransportKey trk;
    mikey::KeyId trkId;
    std::optional<mikey::IntegrityKey> ink;
    mikey::KeyId inkId;

    /// A fresh TrK and InK, with different IDs.
    static TransportKeys generate(crypto::Random& random);

    /// From the TrK.
    ProtectionKeys forWrapping(std::string_view userUri) const;
    /// From the InK, or from the TrK if there is none.
    ProtectionKeys forSigning(std::string_view userUri) const;

    bool operator==(const TransportKeys&) const = default;
};

} // namespace muster::documents
