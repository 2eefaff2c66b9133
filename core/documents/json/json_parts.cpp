#include "documents/json/json_parts.h"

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

SecretJson keyJson(mikey::KeyId id, ByteView key)
{
    return SecretJson().setOctets("id", id.bytes()).setOctets("key", key);
}

TransportKeys transportKeysFrom(const SecretJson& json)
{
    TransportKeys keys;
    const SecretJson trk = json.object("trk");
    keys.trk = trk.secret<mikey::TransportKey>("key");
    keys.trkId = mikey::KeyId::fromHex(trk.text("id"));
    if (json.has("ink")) {
        const SecretJson ink = json.object("ink");
        keys.ink = ink.secret<mikey::IntegrityKey>("key");
        keys.inkId = mikey::KeyId::fromHex(ink.text("id"));
    }
    return keys;
}

SecretJson keySetJson(const mikey::KeySet& set, bool withSecrets)
{
    SecretJson json;
    json.setText("uri", set.uri)
        .setOctets("uid", set.uid)
        .setInteger("period_no", static_cast<std::int64_t>(set.periodNumber));
    if (withSecrets) {
        json.setOctets("rsk", set.rsk.reveal()).setOctets("ssk", set.ssk.reveal());
    }
    return json.setOctets("pvt", set.pvt);
}

mikey::KeySet keySetFrom(const SecretJson& json)
{
    mikey::KeySet set{.uri = json.text("uri"),
                      .periodNumber = static_cast<std::uint64_t>(json.integer("period_no")),
                      .rsk = json.secret<crypto::Rsk>("rsk"),
                      .ssk = json.secret<crypto::Ssk>("ssk"),
                      .pvt = copyOf(json.octets("pvt", crypto::eccsiPointSize).reveal())};
    std::ranges::copy(json.octets("uid", set.uid.size()).reveal(), set.uid.begin());
    return set;
}

} // namespace muster::documents
