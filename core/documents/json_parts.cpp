#include "documents/json_parts.h"

#include <sstream>

namespace muster::documents {

SecretJson certificateJson(const mikey::KmsCertificate& kms)
{
    return SecretJson()
        .setText("uri", kms.uri)
        .setInteger("key_period", static_cast<std::int64_t>(kms.keyPeriod))
        .setInteger("key_offset", static_cast<std::int64_t>(kms.keyOffset))
        .setOctets("pub_enc_key", kms.pubEncKey.bytes())
        .setOctets("pub_auth_key", kms.pubAuthKey.bytes());
}

mikey::KmsCertificate certificateFrom(const SecretJson& json)
{
    if (json.integer("key_period") <= 0 || json.integer("key_offset") < 0) {
        throw Error(ErrorCode::Malformed, "The KMS's key period is impossible.");
    }
    return {json.text("uri"), static_cast<std::uint64_t>(json.integer("key_period")),
            static_cast<std::uint64_t>(json.integer("key_offset")),
            crypto::SakkePublicKey(json.octets("pub_enc_key").reveal()),
            crypto::EccsiPublicKey(json.octets("pub_auth_key").reveal())};
}

std::vector<std::string> pemLines(const std::string& pem)
{
    std::vector<std::string> lines;
    std::istringstream stream(pem);
    for (std::string line; std::getline(stream, line);) {
        lines.push_back(line);
    }
    return lines;
}

std::string pemFrom(const std::vector<std::string>& lines)
{
    std::string pem;
    for (const std::string& line : lines) {
        pem += line + '\n';
    }
    return pem;
}

} // namespace muster::documents
