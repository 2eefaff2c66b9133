#include "transport/certificates.h"

#include "transport/detail/pem.h"
#include "transport/detail/syntax.h"

#include <openssl/bn.h>
#include <openssl/err.h>
#include <openssl/x509v3.h>

namespace muster::transport {

namespace {

using detail::Certificate;
using detail::FreeWith;
using detail::PrivateKey;
using detail::requireOpenSsl;

PrivateKey makeP256Key()
{
    PrivateKey key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"));
    requireOpenSsl(key != nullptr);
    return key;
}

/// As much of the name as X.520 allows, in whole characters.
std::string_view commonNameFrom(std::string_view name)
{
    std::size_t characters = 0;
    for (std::size_t i = 0; i < name.size(); ++i) {
        if ((static_cast<unsigned char>(name[i]) & 0xc0) != 0x80 && ++characters > ub_common_name) {
            return name.substr(0, i);
        }
    }
    return name;
}

void setSerialAndEnd(X509& certificate, Instant until)
{
    const std::unique_ptr<BIGNUM, FreeWith<BN_free>> serial(BN_new());
    const auto end = static_cast<std::time_t>(unixSeconds(until));
    requireOpenSsl(serial && BN_rand(serial.get(), 127, BN_RAND_TOP_ONE, BN_RAND_BOTTOM_ANY) == 1 &&
                   BN_to_ASN1_INTEGER(serial.get(), X509_get_serialNumber(&certificate)) != nullptr &&
                   ASN1_TIME_set(X509_getm_notAfter(&certificate), end) != nullptr);
}

Certificate draftCertificate(std::string_view role, std::string_view name, EVP_PKEY& key, Instant now, Instant until)
{
    Certificate certificate(X509_new());
    const auto start = static_cast<std::time_t>(unixSeconds(now - std::chrono::days(1)));
    X509* x509 = certificate.get();
    requireOpenSsl(certificate && X509_set_version(x509, X509_VERSION_3) == 1 &&
                   ASN1_TIME_set(X509_getm_notBefore(x509), start) != nullptr && X509_set_pubkey(x509, &key) == 1);
    setSerialAndEnd(*x509, until);

    const auto addToSubject = [x509](int nid, std::string_view text) {
        return !text.empty() &&
               X509_NAME_add_entry_by_NID(X509_get_subject_name(x509), nid, MBSTRING_UTF8, asBytes(text).data(),
                                          static_cast<int>(text.size()), -1, 0) == 1;
    };
    // The role keeps a server's subject apart from its issuer's, even where both have one name.
    if (!addToSubject(NID_organizationalUnitName, role) || !addToSubject(NID_commonName, commonNameFrom(name))) {
        ERR_clear_error();
        throw Error(ErrorCode::InvalidValue, "The name for a certificate is empty or is not UTF-8.");
    }
    return certificate;
}

bool addExtension(X509& certificate, X509& issuer, int nid, const std::string& value)
{
    X509V3_CTX context{};
    X509V3_set_ctx(&context, &issuer, &certificate, nullptr, nullptr, 0);
    const std::unique_ptr<X509_EXTENSION, FreeWith<X509_EXTENSION_free>> extension(
        X509V3_EXT_conf_nid(nullptr, &context, nid, value.c_str()));
    return extension && X509_add_ext(&certificate, extension.get(), -1) == 1;
}

void signCertificate(X509& certificate, X509& issuer, EVP_PKEY& issuerKey)
{
    requireOpenSsl(X509_set_issuer_name(&certificate, X509_get_subject_name(&issuer)) == 1 &&
                   addExtension(certificate, issuer, NID_subject_key_identifier, "hash") &&
                   addExtension(certificate, issuer, NID_authority_key_identifier, "keyid,issuer") &&
                   X509_sign(&certificate, &issuerKey, EVP_sha256()) > 0);
}

std::string alternativeNames(const std::vector<std::string>& hosts)
{
    if (hosts.empty()) {
        throw Error(ErrorCode::InvalidValue, "A server certificate needs a host name or an IP address.");
    }
    std::string names;
    for (const std::string& host : hosts) {
        detail::requireHost(host);
        const std::unique_ptr<ASN1_OCTET_STRING, FreeWith<ASN1_OCTET_STRING_free>> address(a2i_IPADDRESS(host.c_str()));
        if (!address && host.find(':') != std::string::npos) {
            throw Error(ErrorCode::InvalidValue, "\"" + host + "\" is not an IPv6 address.");
        }
        names.append(names.empty() ? "" : ",").append(address ? "IP:" : "DNS:").append(host);
    }
    return names;
}

} // namespace

Credentials makeAuthority(std::string_view name, Instant now)
{
    const PrivateKey key = makeP256Key();
    const Certificate certificate = draftCertificate("Authority", name, *key, now, now + authorityLifetime);
    requireOpenSsl(addExtension(*certificate, *certificate, NID_basic_constraints, "critical,CA:TRUE,pathlen:0") &&
                   addExtension(*certificate, *certificate, NID_key_usage, "critical,keyCertSign,cRLSign"));
    signCertificate(*certificate, *certificate, *key);
    return detail::writeCredentials(*certificate, *key);
}

std::string extendAuthority(const Credentials& authority, Instant until)
{
    const detail::KeyAndChain read = detail::readCredentials(authority);
    X509& certificate = *read.chain.front();
    setSerialAndEnd(certificate, until);
    // It may name the old serial number, and a root needs none.
    X509_EXTENSION_free(
        X509_delete_ext(&certificate, X509_get_ext_by_NID(&certificate, NID_authority_key_identifier, -1)));
    requireOpenSsl(X509_sign(&certificate, read.key.get(), EVP_sha256()) > 0);
    return detail::writeCertificate(certificate);
}

Credentials makeServerCredentials(const Credentials& authority, const std::vector<std::string>& hosts, Instant now,
                                  std::optional<Instant> until)
{
    const std::string names = alternativeNames(hosts);
    const detail::KeyAndChain signer = detail::readCredentials(authority);
    X509& issuer = *signer.chain.front();
    if (X509_check_ca(&issuer) == 0) {
        throw Error(ErrorCode::InvalidKey, "The certificate that is to sign is not an authority's.");
    }
    const PrivateKey key = makeP256Key();
    const Certificate certificate =
        draftCertificate("Server", hosts.front(), *key, now, until.value_or(now + serverLifetime));
    requireOpenSsl(addExtension(*certificate, issuer, NID_basic_constraints, "critical,CA:FALSE") &&
                   addExtension(*certificate, issuer, NID_key_usage, "critical,digitalSignature") &&
                   addExtension(*certificate, issuer, NID_ext_key_usage, "serverAuth") &&
                   addExtension(*certificate, issuer, NID_subject_alt_name, names));
    signCertificate(*certificate, issuer, *signer.key);
    return detail::writeCredentials(*certificate, *key);
}

} // namespace muster::transport
