#include "documents/detail/xml_encryption.h"

#include "base/byte_reader.h"
#include "crypto/aes.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_signature.h"
#include "documents/detail/xml_values.h"

namespace muster::documents::detail {
namespace {

constexpr std::string_view encryptionNamespace = "http://www.w3.org/2001/04/xmlenc#";
constexpr std::string_view encryptedContentType = "http://www.w3.org/2001/04/xmlenc#Content";
constexpr std::string_view gcmAlgorithm = "http://www.w3.org/2009/xmlenc11#aes128-gcm";
constexpr std::string_view keyWrapAlgorithm = "http://www.w3.org/2001/04/xmlenc#kw-aes256";
constexpr std::size_t keyWrapBlock = 8;

void writeCipher(XmlWriter& xml, std::string_view algorithm, const ProtectionKeys& keys, ByteView cipherValue)
{
    xml.open("EncryptionMethod").attribute("Algorithm", algorithm).close();
    writeKeyInfo(xml, keys);
    xml.open("CipherData").element("CipherValue", toBase64(cipherValue)).close();
}

Bytes readCipher(const XmlElement& encrypted, std::string_view algorithm, const ProtectionKeys* keys)
{
    const auto keyName = keyNameOf(encrypted);
    requireKeyNamed(keys, keyName ? std::optional(keyName->value()) : std::nullopt);
    expectAlgorithm(encrypted.child("EncryptionMethod"), algorithm);
    return base64In(encrypted.child("CipherData").child("CipherValue"));
}

bool isValueWrapper(std::string_view name)
{
    return name.starts_with("mc") && (name.ends_with("URI") || name.ends_with("String") || name.ends_with("Boolean"));
}

} // namespace

ByteView contentKeyOf(const ProtectionKeys& keys)
{
    if (keys.confidentialityKey().size() != crypto::aesBlockSize) {
        throw Error(ErrorCode::InvalidKey, "XML content is encrypted only under a key of 128 bits.");
    }
    return keys.confidentialityKey().reveal();
}

const ProtectionKeys& requireKeyNamed(const ProtectionKeys* keys, std::optional<std::string_view> keyName)
{
    if (keys == nullptr) {
        throw Error(ErrorCode::CannotDecrypt, "The document has an encrypted part, and there is no key to open it.");
    }
    if (keyName && !keys->isNamed(*keyName)) {
        throw Error(ErrorCode::CannotDecrypt, "The document has a part that is encrypted under an unknown key.");
    }
    return *keys;
}

void writeEncryptedContent(XmlWriter& xml, ByteView content, const Encryption& encryption)
{
    Bytes cipherValue = encryption.random().bytes(encryptionIvSize);
    append(cipherValue, crypto::aesGcmSeal(contentKeyOf(encryption.keys()), cipherValue, content));
    xml.open("EncryptedData").attribute("xmlns", encryptionNamespace).attribute("Type", encryptedContentType);
    writeCipher(xml, gcmAlgorithm, encryption.keys(), cipherValue);
    xml.close();
}

bool hasEncryptedContent(const XmlElement& element)
{
    return element.attribute("type") == "Encrypted" || !element.children(encryptionNamespace, "EncryptedData").empty();
}

XmlElement inClear(const XmlElement& element, const ProtectionKeys* keys)
{
    if (!hasEncryptedContent(element)) {
        return element;
    }
    return failingAs(ErrorCode::CannotDecrypt, [&] {
        const Bytes cipherValue = readCipher(element.child(encryptionNamespace, "EncryptedData"), gcmAlgorithm, keys);
        ByteReader reader(cipherValue, "The encrypted content");
        const ByteView iv = reader.take(encryptionIvSize);
        return parseContent(asText(crypto::aesGcmOpen(contentKeyOf(*keys), iv, reader.takeRest()).reveal()), element);
    });
}

std::string protectedValueOf(const XmlElement& element, const ProtectionKeys* keys)
{
    const XmlElement clear = inClear(element, keys);
    std::vector<XmlElement> wrappers = clear.children();
    std::erase_if(wrappers, [](const XmlElement& child) { return !isValueWrapper(child.name()); });
    return wrappers.size() == 1 ? wrappers.front().value() : clear.value();
}

// TS 33.180 gives no padding. This is that of the conformance tests: zeros, and last the number of octets added.
void writeWrappedKey(XmlWriter& xml, ByteView key, const ProtectionKeys& keys)
{
    const std::size_t padding = keyWrapBlock - key.size() % keyWrapBlock;
    crypto::SecretBytes padded(key.size() + padding);
    std::ranges::copy(key, padded.writable().begin());
    padded.writable().back() = static_cast<std::uint8_t>(padding);
    xml.open("EncryptedKey").attribute("xmlns", encryptionNamespace);
    writeCipher(xml, keyWrapAlgorithm, keys, crypto::aesKeyWrap(keys.confidentialityKey().reveal(), padded.reveal()));
    xml.close();
}

crypto::SecretBytes unwrapKeyIn(const XmlElement& element, const ProtectionKeys* keys)
{
    return failingAs(ErrorCode::CannotDecrypt, [&] {
        const Bytes wrapped = readCipher(element.child(encryptionNamespace, "EncryptedKey"), keyWrapAlgorithm, keys);
        const crypto::SecretBytes padded = crypto::aesKeyUnwrap(keys->confidentialityKey().reveal(), wrapped);
        const std::size_t padding = padded.reveal().back();
        if (padding == 0 || padding > keyWrapBlock) {
            element.refuse("is not padded as a wrapped key must be");
        }
        return crypto::SecretBytes(padded.reveal().first(padded.size() - padding));
    });
}

} // namespace muster::documents::detail
