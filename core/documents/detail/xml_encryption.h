#pragma once

#include "documents/common/protection_keys.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_writer.h"

// XML encryption (TS 33.180 clause 9.3.4 and annex D). Whatever keeps a reader from opening something, it throws
// `CannotDecrypt`.
namespace muster::documents::detail {

inline constexpr std::size_t encryptionIvSize = 12;

/// The key for AES-128-GCM. Throws `InvalidKey` for one from a 256-bit XPK.
ByteView contentKeyOf(const ProtectionKeys& keys);
/// Throws `CannotDecrypt` unless there are keys and they have this name.
const ProtectionKeys& requireKeyNamed(const ProtectionKeys* keys, std::optional<std::string_view> keyName);

/// Writes the `EncryptedData` that stands for `content`, the XML inside the element that is open.
void writeEncryptedContent(XmlWriter& xml, ByteView content, const Encryption& encryption);
bool hasEncryptedContent(const XmlElement& element);
/// The element with its content in clear, which is the element itself unless that is encrypted.
XmlElement inClear(const XmlElement& element, const ProtectionKeys* keys);
/// The text of an element that may be encrypted, and may have a wrapper such as `mcpttURI`.
std::string protectedValueOf(const XmlElement& element, const ProtectionKeys* keys);

/// Writes an `EncryptedKey`.
void writeWrappedKey(XmlWriter& xml, ByteView key, const ProtectionKeys& keys);
/// Opens the `EncryptedKey` that is the content of `element`.
crypto::SecretBytes unwrapKeyIn(const XmlElement& element, const ProtectionKeys* keys);

} // namespace muster::documents::detail
