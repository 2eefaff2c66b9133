#include "documents/protection/encrypted_uri.h"

#include "crypto/aes.h"
#include "documents/detail/xml_encryption.h"
#include "documents/detail/xml_values.h"

namespace muster::documents {
namespace {

constexpr std::string_view encryptedUriScheme = "sip:";
constexpr std::string_view encryptedUriHost = "@mc1-encryption.3gppnetwork.org";
constexpr std::string_view encryptedUriAlgorithm = "128-aes-gcm";

std::string_view encryptedUriParameter(std::string_view userPart, const std::string& name)
{
    const std::string marker = ';' + name + '=';
    const std::size_t start = userPart.find(marker);
    if (start == std::string_view::npos) {
        throw Error(ErrorCode::CannotDecrypt, "An encrypted URI has no parameter " + name + '.');
    }
    const std::string_view rest = userPart.substr(start + marker.size());
    return rest.substr(0, rest.find(';'));
}

bool isEncryptedUri(std::string_view value)
{
    return value.starts_with(encryptedUriScheme) && value.ends_with(encryptedUriHost);
}

} // namespace

std::string encryptUri(std::string_view uri, const Encryption& encryption)
{
    if (!encryption) {
        return std::string(uri);
    }
    const Bytes iv = encryption.random().bytes(detail::encryptionIvSize);
    return std::string(encryptedUriScheme)
        .append(toBase64(crypto::aesGcmSeal(detail::contentKeyOf(encryption.keys()), iv, asBytes(uri))))
        .append(";iv=" + toBase64(iv))
        .append(";key-id=" + encryption.keys().keyName())
        .append(";alg=")
        .append(encryptedUriAlgorithm)
        .append(encryptedUriHost);
}

std::string decryptUri(std::string_view value, const ProtectionKeys* keys)
{
    if (!isEncryptedUri(value)) {
        return std::string(value);
    }
    value.remove_prefix(encryptedUriScheme.size());
    value.remove_suffix(encryptedUriHost.size());
    const ByteView key = detail::contentKeyOf(detail::requireKeyNamed(keys, encryptedUriParameter(value, "key-id")));
    return detail::failingAs(ErrorCode::CannotDecrypt, [&] {
        const Bytes iv = fromBase64(encryptedUriParameter(value, "iv"));
        if (encryptedUriParameter(value, "alg") != encryptedUriAlgorithm || iv.size() != detail::encryptionIvSize) {
            throw Error(ErrorCode::CannotDecrypt, "An encrypted URI does not use AES-128-GCM with an IV of 96 bits.");
        }
        return std::string(asText(crypto::aesGcmOpen(key, iv, fromBase64(value.substr(0, value.find(';')))).reveal()));
    });
}

} // namespace muster::documents
