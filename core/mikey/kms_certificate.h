#pragma once

#include "crypto/eccsi.h"
#include "crypto/sakke.h"
#include "mikey/uid.h"

namespace muster::mikey {

/// What the cryptography needs of a KMS certificate (TS 33.180 D.3.2). Copies share the checked public keys.
struct KmsCertificate {
    std::string uri;
    std::uint64_t keyPeriod = 0; ///< UserKeyPeriod, in seconds
    std::uint64_t keyOffset = 0; ///< UserKeyOffset, in seconds
    crypto::SakkePublicKey pubEncKey;
    crypto::EccsiPublicKey pubAuthKey;

    KeyPeriods periods() const { return {keyPeriod, keyOffset}; }
    std::uint64_t periodAt(Instant instant) const { return periods().numberAt(instant); }
    Uid uidOf(std::string_view userUri, std::uint64_t periodNumber) const
    {
        return mikey::uidOf(userUri, uri, periods(), periodNumber);
    }

    bool operator==(const KmsCertificate&) const = default;
};

} // namespace muster::mikey
