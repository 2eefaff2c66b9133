#pragma once

#include "base/clock.h"
#include "crypto/secret.h"

#include <string>
#include <vector>

namespace muster::transport {

/// An X.509 certificate and its private key. Further certificates after the first are its chain.
struct Credentials {
    std::string certificatePem;
    crypto::SecretBytes privateKeyPem;
};

/// A self-signed P-256 authority, valid from a day before `now` for 20 years.
Credentials makeAuthority(std::string_view name, Instant now);

/// A P-256 server certificate for `hosts`, each an ASCII host name or an IP address, valid from a day before `now` for
/// 825 days. Peers check those dates against their system's clock. Throws `InvalidValue` for a bad or missing host,
/// and `InvalidKey` for a bad authority.
Credentials makeServerCredentials(const Credentials& authority, const std::vector<std::string>& hosts, Instant now);

} // namespace muster::transport
