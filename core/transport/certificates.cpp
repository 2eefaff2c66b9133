#include "transport/certificates.h"

#include "transport/addresses.h"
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

void setSerialAndDates(X509& certificate, Instant from, Instant until)
{
    const std::unique_ptr<BIGNUM, FreeWith<BN_free>> serial(BN_new());
    const auto start = static_cast<std::time_t>(unixSeconds(from));
    const auto end = static_cast<std::time_t>(unixSeconds(until));
    requireOpenSsl(serial && BN_rand(serial.get(), 127, BN_RAND_TOP_ONE, BN_RAND_BOTTOM_ANY) == 1 &&
                   BN_to_ASN1_INTEGER(serial.get(), X509_get_serialNumber(&certificate)) != nullptr &&
                   ASN1_TIME_set(X509_getm_notBefore(&certificate), start) != nullptr &&
                   ASN1_TIME_set(X509_getm_notAfter(&certificate), end) != nullptr);
}

Certificate namelessCertificate(EVP_PKEY& key, Instant from, Instant until)
{
    Certificate certificate(X509_new());
    requireOpenSsl(certificate && X509_set_version(certificate.get(), X509_VERSION_3) == 1 &&
                   X509_set_pubkey(certificate.get(), &key) == 1);
    setSerialAndDates(*certificate, from, until);
    return certificate;
}

Certificate draftCertificate(std::string_view role, std::string_view name, EVP_PKEY& key, Instant from, Instant until)
{
    Certificate certificate = namelessCertificate(key, from, until);
    X509* x509 = certificate.get();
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

void markAsAuthority(X509& certificate)
{
    requireOpenSsl(addExtension(certificate, certificate, NID_basic_constraints, "critical,CA:TRUE,pathlen:0") &&
                   addExtension(certificate, certificate, NID_key_usage, "critical,keyCertSign,cRLSign"));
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

using Chain = std::vector<detail::Certificate>;

Instant instantOf(const ASN1_TIME* time)
{
    const std::unique_ptr<ASN1_TIME, detail::FreeWith<ASN1_TIME_free>> epoch(ASN1_TIME_set(nullptr, 0));
    int days = 0;
    int seconds = 0;
    if (!epoch || ASN1_TIME_diff(&days, &seconds, epoch.get(), time) != 1) {
        ERR_clear_error();
        throw Error(ErrorCode::Malformed, "The certificate has a date that cannot be read.");
    }
    return Instant(std::chrono::days(days) + std::chrono::seconds(seconds));
}

std::string printable(const ASN1_STRING* text)
{
    unsigned char* utf8 = nullptr;
    const int size = ASN1_STRING_to_UTF8(&utf8, text);
    std::string copy(asText({utf8, static_cast<std::size_t>(std::max(size, 0))}));
    OPENSSL_free(utf8);
    std::ranges::replace_if(copy, [](unsigned char c) { return c < ' ' || c == 0x7f; }, '?');
    return copy;
}

std::string shortFormOf(const X509_NAME* name)
{
    std::string whole;
    for (int i = 0; i < X509_NAME_entry_count(name); ++i) {
        const X509_NAME_ENTRY* entry = X509_NAME_get_entry(name, i);
        std::string value = printable(X509_NAME_ENTRY_get_data(entry));
        if (OBJ_obj2nid(X509_NAME_ENTRY_get_object(entry)) == NID_commonName) {
            return value;
        }
        whole.append(whole.empty() ? "" : ", ").append(value);
    }
    return whole;
}

std::vector<std::string> hostsOf(const X509& certificate)
{
    const std::unique_ptr<GENERAL_NAMES, detail::FreeWith<GENERAL_NAMES_free>> names(
        static_cast<GENERAL_NAMES*>(X509_get_ext_d2i(&certificate, NID_subject_alt_name, nullptr, nullptr)));
    STACK_OF(CONF_VALUE)* entries = names ? i2v_GENERAL_NAMES(nullptr, names.get(), nullptr) : nullptr;
    std::vector<std::string> hosts;
    for (int i = 0; i < sk_CONF_VALUE_num(entries); ++i) {
        const CONF_VALUE* entry = sk_CONF_VALUE_value(entries, i);
        if (const std::string_view kind = entry->name;
            entry->value != nullptr && (kind == "DNS" || kind == "IP Address")) {
            std::string& host = hosts.emplace_back(usualFormOfAddress(entry->value));
            std::ranges::replace_if(host, [](unsigned char c) { return c <= ' ' || c >= 0x7f; }, '?');
        }
    }
    sk_CONF_VALUE_pop_free(entries, X509V3_conf_free);
    ERR_clear_error();
    return hosts;
}

// Whether the end of the chain deserves trust is for each client to say, so here it is taken as given.
void requireFitForServing(const Chain& chain)
{
    constexpr int securityLevel = 2;
    const auto freeList = [](STACK_OF(X509) * list) { sk_X509_free(list); };
    const std::unique_ptr<STACK_OF(X509), decltype(freeList)> between(sk_X509_new_null(), freeList);
    const std::unique_ptr<X509_STORE, detail::FreeWith<X509_STORE_free>> trusted(X509_STORE_new());
    const std::unique_ptr<X509_STORE_CTX, detail::FreeWith<X509_STORE_CTX_free>> check(X509_STORE_CTX_new());
    detail::requireOpenSsl(between && trusted && check && X509_STORE_add_cert(trusted.get(), chain.back().get()) == 1);
    for (const detail::Certificate& certificate : chain) {
        detail::requireOpenSsl(sk_X509_push(between.get(), certificate.get()) > 0);
    }
    detail::requireOpenSsl(X509_STORE_CTX_init(check.get(), trusted.get(), chain.front().get(), between.get()) == 1 &&
                           X509_STORE_CTX_set_purpose(check.get(), X509_PURPOSE_SSL_SERVER) == 1);
    X509_STORE_CTX_set_flags(check.get(), X509_V_FLAG_PARTIAL_CHAIN | X509_V_FLAG_NO_CHECK_TIME);
    X509_VERIFY_PARAM_set_auth_level(X509_STORE_CTX_get0_param(check.get()), securityLevel);
    if (X509_verify_cert(check.get()) != 1) {
        ERR_clear_error();
        throw Error(ErrorCode::InvalidKey,
                    std::string("Clients would refuse the certificate: ") +
                        X509_verify_cert_error_string(X509_STORE_CTX_get_error(check.get())) + '.',
                    "Give a TLS server's certificate first, then its issuer's, and so on. RSA needs 2048 bits.");
    }
}

void requireInDate(const CertificateFacts& facts, Instant now)
{
    if (now >= facts.expires) {
        throw Error(ErrorCode::Expired, "The certificate, or one in its chain, has expired.", "Get a new one.");
    }
    if (now < facts.starts) {
        throw Error(ErrorCode::InvalidKey, "The certificate, or one in its chain, is not valid yet.",
                    "Check this machine's clock, or supply it later.");
    }
}

[[noreturn]] void refuseForOtherHosts(const CertificateFacts& facts, const std::string& host)
{
    std::string others;
    for (const std::string& other : facts.hosts) {
        others.append(others.empty() ? "" : ", ").append(other);
    }
    throw Error(ErrorCode::InvalidKey,
                "The certificate is for " + (others.empty() ? "no host" : others) + ", but radios reach the site as " +
                    host + '.',
                "Change the site's host name first, or get a certificate with that subject alternative name.");
}

} // namespace

Credentials makeAuthority(std::string_view name, Instant now)
{
    const PrivateKey key = makeP256Key();
    const Certificate certificate = draftCertificate("Authority", name, *key, longAgo, now + authorityLifetime);
    markAsAuthority(*certificate);
    signCertificate(*certificate, *certificate, *key);
    return detail::writeCredentials(*certificate, *key);
}

std::string extendAuthority(const Credentials& authority, Instant until)
{
    const detail::KeyAndChain read = detail::readCredentials(authority);
    X509& certificate = *read.chain.front();
    setSerialAndDates(certificate, longAgo, until);
    // It may name the old serial number, and a root needs none.
    X509_EXTENSION_free(
        X509_delete_ext(&certificate, X509_get_ext_by_NID(&certificate, NID_authority_key_identifier, -1)));
    requireOpenSsl(X509_sign(&certificate, read.key.get(), EVP_sha256()) > 0);
    return detail::writeCertificate(certificate);
}

// A link has its issuer's name, so it does not count against the path length (RFC 5280 section 6.1.4). It never
// expires (section 4.1.2.5), since the authority that a client trusts has an end of its own.
Succession succeedAuthority(const Credentials& authority, Instant now)
{
    constexpr Instant never{std::chrono::seconds(253'402'300'799)};
    const detail::KeyAndChain old = detail::readCredentials(authority);
    X509& issuer = *old.chain.front();
    const PrivateKey key = makeP256Key();
    const Certificate root = namelessCertificate(*key, longAgo, now + authorityLifetime);
    const Certificate link = namelessCertificate(*key, longAgo, never);
    for (X509* certificate : {root.get(), link.get()}) {
        requireOpenSsl(X509_set_subject_name(certificate, X509_get_subject_name(&issuer)) == 1);
        markAsAuthority(*certificate);
    }
    signCertificate(*root, *root, *key);
    signCertificate(*link, issuer, *old.key);
    return {detail::writeCredentials(*root, *key), detail::writeCertificate(*link)};
}

std::string withSuccessor(std::string_view trustedPem, std::string_view successorPem)
{
    const Chain successor = detail::readCertificates(successorPem);
    Chain others = detail::readCertificates(trustedPem);
    const auto isNamesake = [&successor](const Certificate& other) {
        return X509_subject_name_cmp(other.get(), successor.front().get()) == 0;
    };
    if (std::erase_if(others, isNamesake) == 0) {
        throw Error(ErrorCode::Malformed, "The certificate has the name of no authority that is trusted.");
    }
    std::string pem = detail::writeCertificate(*successor.front());
    for (const Certificate& other : others) {
        pem += detail::writeCertificate(*other);
    }
    return pem;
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
    const Certificate certificate = draftCertificate("Server", hosts.front(), *key, now - std::chrono::days(1),
                                                     until.value_or(now + serverLifetime));
    requireOpenSsl(addExtension(*certificate, issuer, NID_basic_constraints, "critical,CA:FALSE") &&
                   addExtension(*certificate, issuer, NID_key_usage, "critical,digitalSignature") &&
                   addExtension(*certificate, issuer, NID_ext_key_usage, "serverAuth") &&
                   addExtension(*certificate, issuer, NID_subject_alt_name, names));
    signCertificate(*certificate, issuer, *signer.key);
    return detail::writeCredentials(*certificate, *key);
}

CertificateFacts factsOf(std::string_view chainPem)
{
    const Chain chain = detail::readCertificates(chainPem);
    const X509* first = chain.front().get();
    std::array<std::uint8_t, 32> digest{};
    detail::requireOpenSsl(X509_digest(first, EVP_sha256(), digest.data(), nullptr) == 1);
    CertificateFacts facts{.subject = shortFormOf(X509_get_subject_name(first)),
                           .issuer = shortFormOf(X509_get_issuer_name(first)),
                           .hosts = hostsOf(*first),
                           .starts = Instant::min(),
                           .expires = Instant::max(),
                           .fingerprint = toHex(digest)};
    for (const detail::Certificate& certificate : chain) {
        facts.starts = std::max(facts.starts, instantOf(X509_get0_notBefore(certificate.get())));
        facts.expires = std::min(facts.expires, instantOf(X509_get0_notAfter(certificate.get())));
    }
    return facts;
}

bool namesHost(std::string_view chainPem, const std::string& host)
{
    constexpr int notAnAddress = -2;
    const Chain chain = detail::readCertificates(chainPem);
    int match = X509_check_ip_asc(chain.front().get(), host.c_str(), 0);
    if (match == notAnAddress) {
        match = X509_check_host(chain.front().get(), host.c_str(), host.size(),
                                X509_CHECK_FLAG_NEVER_CHECK_SUBJECT | X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS, nullptr);
    }
    ERR_clear_error();
    return match == 1;
}

std::string rootOf(std::string_view chainPem)
{
    const Chain chain = detail::readCertificates(chainPem);
    const bool isRoot = X509_self_signed(chain.back().get(), 1) == 1;
    ERR_clear_error();
    return isRoot ? detail::writeCertificate(*chain.back()) : std::string();
}

Credentials checkedCredentials(ByteView chainFile, ByteView keyFile, const std::string& host, Instant now)
{
    const Chain chain = detail::readCertificates(asText(chainFile));
    const detail::PrivateKey key = detail::readPrivateKey(keyFile);
    if (!key) {
        throw Error(ErrorCode::InvalidKey, "The private key is missing, damaged or under a passphrase.",
                    "Give it as PEM without a passphrase, as `openssl pkey` writes it.");
    }
    if (X509_check_private_key(chain.front().get(), key.get()) != 1) {
        ERR_clear_error();
        throw Error(ErrorCode::InvalidKey, "The private key does not belong to the first certificate of the chain.",
                    "Check that the two files are a pair, and that the server's certificate comes first.");
    }
    Credentials credentials = detail::writeCredentials(*chain.front(), *key);
    for (std::size_t i = 1; i < chain.size(); ++i) {
        credentials.certificatePem += detail::writeCertificate(*chain[i]);
    }
    const CertificateFacts facts = factsOf(credentials.certificatePem);
    requireInDate(facts, now);
    requireFitForServing(chain);
    if (!namesHost(credentials.certificatePem, host)) {
        refuseForOtherHosts(facts, host);
    }
    return credentials;
}

} // namespace muster::transport
