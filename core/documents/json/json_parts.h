#pragma once

#include "documents/common/protection_keys.h"
#include "documents/json/secret_json.h"
#include "mikey/key_set.h"

// What several of Muster's own JSON files hold.
namespace muster::documents {

SecretJson certificateJson(const mikey::KmsCertificate& kms);
/// Throws `Malformed` or `InvalidKey`.
mikey::KmsCertificate certificateFrom(const SecretJson& json);

SecretJson keySetJson(const mikey::KeySet& set, bool withSecrets);
mikey::KeySet keySetFrom(const SecretJson& json);

SecretJson keyJson(mikey::KeyId id, ByteView key);
/// From the fields `trk` and, if it is there, `ink`.
TransportKeys transportKeysFrom(const SecretJson& json);

/// A TLS certificate goes line by line, because mail programs break long lines.
std::vector<std::string> pemLines(const std::string& pem);
std::string pemFrom(const std::vector<std::string>& lines);

} // namespace muster::documents
