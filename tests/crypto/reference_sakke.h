#pragma once

#include "crypto/sakke.h"

#include <optional>

// SAKKE as RFC 6508 words it, on OpenSSL's big numbers: slow, and with nothing of the product's arithmetic in it.
namespace muster::tests::reference {

Bytes publicKey(const crypto::SakkeMasterSecret& z);
crypto::Rsk issue(const crypto::SakkeMasterSecret& z, ByteView identifier);
Bytes encapsulate(ByteView publicKey, const crypto::SakkeRequest& request);
/// Tries only that padding. Nothing if the data fails SAKKE's own check.
std::optional<crypto::Ssv> decapsulate(ByteView publicKey, ByteView identifier, const crypto::Rsk& rsk,
                                       ByteView encapsulated,
                                       crypto::SakkePadding padding = crypto::SakkePadding::Padded);

} // namespace muster::tests::reference
