#pragma once

#include "documents/common/protection_keys.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_writer.h"
#include "documents/kms/kms_request.h"
#include "mikey/key_set.h"

// What KMS requests and responses have in common (TS 33.180 annex D).
namespace muster::documents::detail {

inline constexpr std::string_view kmsNamespace = "urn:3gpp:ns:mcsecKMSInterface:1.0";
inline constexpr std::size_t largestKmsResponse = std::size_t{1024} * 1024;

/// Starts a `KmsRequest` or `KmsResponse`, and leaves it open after its envelope.
XmlWriter startKmsContent(std::string_view name, std::string_view version, const KmsEnvelope& envelope);
/// The whole document. With `keys` or `signedRoot`, its root is `Signed` + `name`.
crypto::SecretBytes finishKmsDocument(XmlWriter& content, std::string_view name, std::string_view userUri,
                                      const TransportKeys* keys, bool signedRoot);

/// The element called `name`: the root, or the only such child of a root called `Signed` + `name`.
XmlElement kmsContentOf(const XmlElement& root, std::string_view name);
KmsEnvelope readKmsEnvelope(const XmlElement& content);

/// All that follows the host and port. A path is returned as it is.
std::string_view pathOfKmsUrl(std::string_view url);
/// Throws `UnknownKms`.
void expectKmsUri(const XmlElement& element, std::string_view kmsUri);
/// Throws `Replayed`.
void expectRecent(const XmlElement& content, Instant sent, Instant now);

// The `KmsCertificate` and `KmsKeySet` elements (TS 33.180 annex D.3). The readers look at no date, and check no UID.

void writeKmsCertificate(XmlWriter& xml, const mikey::KmsCertificate& certificate);
/// The `KmsCertificate` in the `KmsInit` of a `KmsResponse`.
XmlElement kmsCertificateIn(const XmlElement& response);
/// Throws `Malformed`, `Unsupported` or `InvalidKey`.
mikey::KmsCertificate readKmsCertificate(const XmlElement& element);

/// The keys are in clear unless there is a `wrapping`.
void writeKmsKeySet(XmlWriter& xml, const mikey::KeySet& keySet, std::string_view kmsUri,
                    const ProtectionKeys* wrapping);
/// The `KmsKeySet`s in the `KmsKeyProv` of a `KmsResponse`.
std::vector<XmlElement> kmsKeySetsIn(const XmlElement& response);
/// Throws `Malformed`, `CannotDecrypt` or `InvalidKey`.
mikey::KeySet readKmsKeySet(const XmlElement& element, const ProtectionKeys* wrapping);

} // namespace muster::documents::detail
