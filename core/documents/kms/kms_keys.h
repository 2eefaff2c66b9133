#pragma once

#include "documents/common/protection_keys.h"
#include "documents/detail/xml_element.h"
#include "documents/detail/xml_writer.h"
#include "mikey/key_set.h"

// The `KmsCertificate` and `KmsKeySet` elements (TS 33.180 annex D.3). The readers look at no date, and check no UID.
namespace muster::documents::detail {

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
