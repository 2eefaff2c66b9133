#pragma once

#include "transport/certificates.h"

/// Reading certificates, and judging those that somebody else has made. What cannot be read throws `Malformed`.
namespace muster::transport {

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
