#pragma once

#include "crypto/eccsi.h"
#include "crypto/sakke.h"
#include "tests/crypto/octets.h"

// The inputs of the worked examples in appendix A of RFC 6507 and of RFC 6508 (M. Groves, IETF).
namespace muster::tests {

/// Both examples have this identifier.
inline Bytes exampleIdentifier()
{
    using namespace std::string_view_literals;
    return copyOf(asBytes("2011-02\0tel:+447700900123\0"sv));
}

inline crypto::EccsiKmsKey exampleEccsiKms()
{
    return crypto::EccsiKmsKey(secretOf<crypto::Ksak>("012345"));
}

inline crypto::SakkeKmsKey exampleSakkeKms()
{
    return crypto::SakkeKmsKey(secretOf<crypto::SakkeMasterSecret>("aff429d35f84b110d094803b3595a6e2998bc99f"));
}

} // namespace muster::tests
