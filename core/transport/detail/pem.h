#pragma once

#include "crypto/detail/openssl.h"
#include "transport/certificates.h"

#include <openssl/evp.h>
#include <openssl/x509.h>

#include <memory>

namespace muster::transport::detail {

using crypto::detail::FreeWith;

using Certificate = std::unique_ptr<X509, FreeWith<X509_free>>;
using PrivateKey = std::unique_ptr<EVP_PKEY, FreeWith<EVP_PKEY_free>>;

/// Empties this thread's OpenSSL error queue, and describes its first entry.
std::string takeOpenSslReason();
/// For calls that fail only without memory: throws `Internal`.
void requireOpenSsl(bool succeeded);

/// At least one. Throws `Malformed`.
std::vector<Certificate> readCertificates(std::string_view pem);

/// Null if it is missing, damaged or encrypted.
PrivateKey readPrivateKey(ByteView pem);

struct KeyAndChain {
    PrivateKey key;
    std::vector<Certificate> chain;
};

/// Throws `InvalidKey` unless both parts can be read and belong together.
KeyAndChain readCredentials(const Credentials& credentials);
std::string writeCertificate(const X509& certificate);
Credentials writeCredentials(const X509& certificate, const EVP_PKEY& key);

} // namespace muster::transport::detail
