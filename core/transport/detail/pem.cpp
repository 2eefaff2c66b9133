#include "transport/detail/pem.h"

#include <openssl/err.h>
#include <openssl/pem.h>

namespace muster::transport::detail {

namespace {

using Bio = std::unique_ptr<BIO, FreeWith<BIO_free>>;

Bio bioReading(std::string_view text)
{
    Bio bio(BIO_new_mem_buf(text.empty() ? "" : text.data(), static_cast<int>(text.size())));
    requireOpenSsl(bio != nullptr);
    return bio;
}

std::string_view contentOf(const Bio& bio)
{
    char* data = nullptr;
    const long size = BIO_ctrl(bio.get(), BIO_CTRL_INFO, 0, static_cast<void*>(&data));
    return {data, static_cast<std::size_t>(size)};
}

/// Without this, OpenSSL asks at the terminal for the passphrase of an encrypted key.
int noPassphrase(char*, int, int, void*)
{
    return -1;
}

/// Empty if any of them is damaged.
std::vector<Certificate> certificatesIn(std::string_view pem)
{
    const Bio bio = bioReading(pem);
    std::vector<Certificate> certificates;
    while (X509* certificate = PEM_read_bio_X509(bio.get(), nullptr, noPassphrase, nullptr)) {
        certificates.emplace_back(certificate);
    }
    if (ERR_GET_REASON(ERR_peek_last_error()) != PEM_R_NO_START_LINE) {
        certificates.clear();
    }
    ERR_clear_error();
    return certificates;
}

} // namespace

std::string takeOpenSslReason()
{
    const char* reason = ERR_reason_error_string(ERR_peek_error());
    ERR_clear_error();
    return reason != nullptr ? reason : "no reason given";
}

void requireOpenSsl(bool succeeded)
{
    if (!succeeded) {
        throw Error(ErrorCode::Internal, "OpenSSL failed: " + takeOpenSslReason() + '.');
    }
}

std::vector<Certificate> readCertificates(std::string_view pem)
{
    std::vector<Certificate> certificates = certificatesIn(pem);
    if (certificates.empty()) {
        throw Error(ErrorCode::Malformed, "The certificate is missing or damaged.",
                    "Give it as PEM, which starts with -----BEGIN CERTIFICATE-----.");
    }
    return certificates;
}

PrivateKey readPrivateKey(ByteView pem)
{
    const Bio bio = bioReading(asText(pem));
    PrivateKey key(PEM_read_bio_PrivateKey(bio.get(), nullptr, noPassphrase, nullptr));
    ERR_clear_error();
    return key;
}

KeyAndChain readCredentials(const Credentials& credentials)
{
    KeyAndChain read{readPrivateKey(credentials.privateKeyPem.reveal()), certificatesIn(credentials.certificatePem)};
    if (!read.key || read.chain.empty() || X509_check_private_key(read.chain.front().get(), read.key.get()) != 1) {
        ERR_clear_error();
        throw Error(ErrorCode::InvalidKey, "The certificate and its private key are damaged or do not belong together.",
                    "Give both as PEM, and the key without a passphrase.");
    }
    return read;
}

std::string writeCertificate(const X509& certificate)
{
    const Bio pem(BIO_new(BIO_s_mem()));
    requireOpenSsl(pem && PEM_write_bio_X509(pem.get(), &certificate) == 1);
    return std::string(contentOf(pem));
}

Credentials writeCredentials(const X509& certificate, const EVP_PKEY& key)
{
    const Bio keyPem(BIO_new(BIO_s_secmem()));
    requireOpenSsl(keyPem && PEM_write_bio_PrivateKey(keyPem.get(), &key, nullptr, nullptr, 0, nullptr, nullptr) == 1);
    return {writeCertificate(certificate), crypto::SecretBytes(asBytes(contentOf(keyPem)))};
}

} // namespace muster::transport::detail
