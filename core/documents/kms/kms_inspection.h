#pragma once

#include "mikey/key_set.h"

#include <string_view>
#include <vector>

// Reads a KMS's responses from files, for diagnosis. Neither signature nor age nor revocation is checked.
namespace muster::documents {

struct InspectedKms {
    mikey::KmsCertificate certificate;
    std::vector<mikey::KeySet> keySets;
};

/// Some KMSs count periods from 1970, or hash the envelope's `KmsUri` in place of the certificate's. The result has
/// the period numbers and the KMS URI that give each key set's UID.
///
/// `init` is the response to `/init`, or a certificate alone. Throws `Malformed` or `Unsupported`, `CannotDecrypt` for
/// wrapped keys, and `InvalidKey` if nothing gives the UID.
InspectedKms inspectKmsResponses(std::string_view init, std::string_view keyProv);

} // namespace muster::documents
