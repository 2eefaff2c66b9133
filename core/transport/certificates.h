#pragma once

#include "base/clock.h"
#include "crypto/secret.h"

#include <optional>
#include <string>
#include <vector>

namespace muster::transport {

/// An X.509 certificate and its private key. Further certificates after the first are its chain.
struct Credentials {
    std::string certificatePem;
    crypto::SecretBytes privateKeyPem;
};

inline constexpr std::chrono::days authorityLifetime{20 * 365 + 5};
inline constexpr std::chrono::days serverLifetime{824};

/// The start of 2000. A certificate that starts then is valid whatever the clock said when it was made.
inline constexpr Instant longAgo{std::chrono::seconds(946'684'800)};

/// A self-signed P-256 authority, valid from `longAgo`.
Credentials makeAuthority(std::string_view name, Instant now);
/// Its certificate, valid from `longAgo` to another end. Name and key stay, so what it signs leads to either. Throws
/// `InvalidKey`.
std::string extendAuthority(const Credentials& authority, Instant until);

struct Succession {
    Credentials authority;
    /// The new key, certified by the old one. In a server's chain, it lets those in who trust only the old authority.
    std::string linkPem;
};

/// An authority of the same name with a new key. Throws `InvalidKey`.
Succession succeedAuthority(const Credentials& authority, Instant now);
/// `trustedPem` with the successor in place of each authority of its name. Throws `Malformed`, also if there is none.
std::string withSuccessor(std::string_view trustedPem, std::string_view successorPem);

/// A P-256 server certificate for `hosts`, each an ASCII host name or an IP address, valid from a day before `now`,
/// by default for `serverLifetime`. Peers check those dates against their system's clock. Throws `InvalidValue` for a
/// bad or missing host, and `InvalidKey` for a bad authority.
Credentials makeServerCredentials(const Credentials& authority, const std::vector<std::string>& hosts, Instant now,
                                  std::optional<Instant> until = {});

// Reading certificates, and judging those that somebody else has made. What cannot be read throws `Malformed`.

struct CertificateFacts {
    /// Common names, or whole names where there is none.
    std::string subject;
    std::string issuer;
    /// The host names and IP addresses that it is for.
    std::vector<std::string> hosts;
    Instant starts;
    Instant expires;
    /// SHA-256, in hex.
    std::string fingerprint;
};

/// Of the first certificate, with the dates narrowed to when all of its chain is valid.
CertificateFacts factsOf(std::string_view chainPem);
/// As a client would judge it, wildcards included.
bool namesHost(std::string_view chainPem, const std::string& host);
/// The self-signed certificate that ends the chain, or nothing.
std::string rootOf(std::string_view chainPem);

/// The chain and the key with nothing else that their files held, which may be one and the same file. Throws
/// `InvalidKey` or `Expired` unless a client that trusts the chain's end would accept them for `host` at `now`.
Credentials checkedCredentials(ByteView chainFile, ByteView keyFile, const std::string& host, Instant now);

} // namespace muster::transport
