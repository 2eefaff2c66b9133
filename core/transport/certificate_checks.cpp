#include "transport/certificate_checks.h"

#include "transport/addresses.h"
#include "transport/detail/pem.h"

#include <openssl/err.h>
#include <openssl/x509v3.h>

namespace muster::transport {

namespace {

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
