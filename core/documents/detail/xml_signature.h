#pragma once

#include "crypto/hash.h"
#include "documents/common/protection_keys.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_writer.h"

namespace muster::documents::detail {

inline constexpr std::string_view canonicalXml10 = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315";

/// A way to canonicalise. The default is Canonical XML 1.0 without comments.
struct Canonicalisation {
    enum class Version { Inclusive10, Inclusive11, Exclusive };

    /// From a `CanonicalizationMethod` or a `Transform`. Throws `Malformed` for any other algorithm.
    static Canonicalisation declaredBy(const XmlElement& method);

    Version version = Version::Inclusive10;
    bool withComments = false;
    /// The `PrefixList` of the exclusive form.
    std::vector<std::string> inclusivePrefixes;
};

/// Of an element or a whole document, less the element `omitted`. Throws `Malformed` if there is no such form.
crypto::SecretBytes canonicalForm(const xmlNode* apex, const Canonicalisation& how = {},
                                  const xmlNode* omitted = nullptr);

// XML signatures with HMAC-SHA-256 (TS 33.180 clause 9.3.5 and annex D). A signature of the wrong shape throws
// `Malformed`, and one that does not hold throws `BadSignature`.

inline constexpr std::string_view signatureNamespace = "http://www.w3.org/2000/09/xmldsig#";

/// The open elements must declare no prefix, since the canonical form would take it in.
void writeSignature(XmlWriter& xml, std::string_view referenceUri, const crypto::Digest& digest,
                    const ProtectionKeys& keys);

/// Gives the `Reference`s that the signature vouches for, of which there is at least one. The caller checks those.
std::vector<XmlElement> verifiedReferences(const XmlElement& signature, const ProtectionKeys& keys,
                                           std::size_t fewestMacBits);
void verifyDigest(const XmlElement& reference, ByteView octets);

/// Throws `BadSignature`, whatever the fault, unless a signature directly under `root` covers all of `element`, which
/// is `root` or a child of it.
void verifySignedElement(const XmlElement& root, const XmlElement& element, const ProtectionKeys& keys);

// Encrypted data names its key in the same way.
void writeKeyInfo(XmlWriter& xml, const ProtectionKeys& keys);
std::optional<XmlElement> keyNameOf(const XmlElement& signedOrEncrypted);

/// Throws `Malformed` unless the method's `Algorithm` is this one.
void expectAlgorithm(const XmlElement& method, std::string_view algorithm);

} // namespace muster::documents::detail
