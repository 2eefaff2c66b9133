#pragma once

#include "documents/files/interworking.h"
#include "documents/kms/kms_request.h"
#include "mikey/key_set.h"

#include <string_view>
#include <vector>

// The responses of a KMS (TS 33.180 annex D.3).
namespace muster::documents {

struct KmsResponseForm {
    /// With keys, the response is signed and its key sets are wrapped.
    const TransportKeys* keys = nullptr;
    /// Set this when the request had a body: its sender expects `SignedKmsResponse`, even with no signature in it.
    bool signedRoot = false;
    /// Goes after the certificate or the key sets, wrapped as those are. It needs `keys`.
    std::optional<InterKmRec> record;
};

std::string writeKmsInit(const KmsEnvelope& envelope, const mikey::KmsCertificate& certificate,
                         const KmsResponseForm& form = {});
/// The text is a secret unless the form has keys.
crypto::SecretBytes writeKmsKeyProv(const KmsEnvelope& envelope, const std::vector<mikey::KeySet>& keySets,
                                    const KmsResponseForm& form = {});
/// `code` repeats the HTTP status, which is never 200.
std::string writeKmsError(const KmsEnvelope& envelope, int code, std::string_view message,
                          const KmsResponseForm& form = {});

// A client's readers. `request` is what it asked, with the present time. With `keys`, the response must be signed.
// They throw `Malformed`, `TooLarge`, `BadSignature`, `UnknownKms`, `Replayed` for the answer to another request or
// time, `RevokedKey`, `Expired`, `InvalidKey`, `Unsupported`, and `Refused` for a `KmsError`.

mikey::KmsCertificate readKmsInit(std::string_view xml, const KmsEnvelope& request, const TransportKeys* keys);
/// Also throws `CannotDecrypt`. Each UID is checked; the caller runs the costly `mikey::checkKeySet` on those that
/// it keeps.
std::vector<mikey::KeySet> readKmsKeyProv(std::string_view xml, const KmsEnvelope& request,
                                          const mikey::KmsCertificate& certificate, const TransportKeys* keys);
/// Of either response; nothing if it has none. Also throws `CannotDecrypt`.
std::optional<InterKmRec> readKmsInterKmRec(std::string_view xml, const KmsEnvelope& request,
                                            const TransportKeys& keys);

struct KmsFailure {
    int code = 0;
    std::string message;
};

/// For explaining an HTTP error: nothing is verified. Gives nothing if the body holds no `KmsError`.
std::optional<KmsFailure> readKmsError(std::string_view body);

// Reads a KMS's responses from files, for diagnosis. Neither signature nor age nor revocation is checked.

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
