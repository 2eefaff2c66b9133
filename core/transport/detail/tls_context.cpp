#include "transport/detail/tls_context.h"

#include <openssl/x509v3.h>

namespace muster::transport::detail {

namespace {

// More would swell each hello, and are a system's bundle rather than one site's authorities.
constexpr std::size_t mostAuthoritiesNamed = 8;

/// Where a context keeps what it offers on request, so that this lives as long as its sessions do.
int offerSlot()
{
    static const int slot = CRYPTO_get_ex_new_index(
        CRYPTO_EX_INDEX_SSL_CTX, 0, nullptr, nullptr, nullptr,
        [](void*, void* offer, CRYPTO_EX_DATA*, int, long, void*) { delete static_cast<KeyAndChain*>(offer); });
    return slot;
}

int chooseCertificate(SSL* session, void* kept)
{
    const auto& offer = *static_cast<const KeyAndChain*>(kept);
    X509* certificate = offer.chain.front().get();
    const STACK_OF(X509_NAME)* trusted = SSL_get0_peer_CA_list(session);
    for (int i = 0; i < sk_X509_NAME_num(trusted); ++i) {
        if (X509_NAME_cmp(sk_X509_NAME_value(trusted, i), X509_get_issuer_name(certificate)) == 0) {
            SSL_certs_clear(session);
            bool isSet = SSL_use_cert_and_key(session, certificate, offer.key.get(), nullptr, 1) == 1;
            for (std::size_t link = 1; isSet && link < offer.chain.size(); ++link) {
                isSet = SSL_add1_chain_cert(session, offer.chain[link].get()) == 1;
            }
            return isSet ? 1 : 0;
        }
    }
    return 1;
}

} // namespace

TlsContext::TlsContext(std::string_view authorityPem)
{
    create(TLS_client_method());
    SSL_CTX_set_verify(m_context.get(), SSL_VERIFY_PEER, nullptr);
    // An authority that is given is believed, whether or not it is a root.
    requireOpenSsl(X509_VERIFY_PARAM_set_flags(SSL_CTX_get0_param(m_context.get()), X509_V_FLAG_PARTIAL_CHAIN) == 1);
    const std::vector<Certificate> authorities = readCertificates(authorityPem);
    for (const Certificate& authority : authorities) {
        requireOpenSsl(X509_STORE_add_cert(SSL_CTX_get_cert_store(m_context.get()), authority.get()) == 1);
        if (authorities.size() <= mostAuthoritiesNamed) {
            requireOpenSsl(SSL_CTX_add1_to_CA_list(m_context.get(), authority.get()) == 1);
        }
    }
}

TlsContext::TlsContext(const Credentials& credentials)
{
    create(TLS_server_method());
    const KeyAndChain own = readCredentials(credentials);
    bool usable = SSL_CTX_use_certificate(m_context.get(), own.chain.front().get()) == 1 &&
                  SSL_CTX_use_PrivateKey(m_context.get(), own.key.get()) == 1;
    for (std::size_t i = 1; usable && i < own.chain.size(); ++i) {
        usable = SSL_CTX_add1_chain_cert(m_context.get(), own.chain[i].get()) == 1;
    }
    if (!usable) {
        throw Error(ErrorCode::InvalidKey, "The server's certificate is unfit for TLS: " + takeOpenSslReason() + '.');
    }
}

void TlsContext::offerOnRequest(const Credentials& credentials)
{
    auto offer = std::make_unique<KeyAndChain>(readCredentials(credentials));
    requireOpenSsl(SSL_CTX_set_ex_data(m_context.get(), offerSlot(), offer.get()) == 1);
    SSL_CTX_set_cert_cb(m_context.get(), chooseCertificate, offer.release());
}

void TlsContext::create(const SSL_METHOD* method)
{
    m_context.reset(SSL_CTX_new(method));
    SSL_CTX* context = m_context.get();
    requireOpenSsl(context != nullptr && SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION) == 1 &&
                   SSL_CTX_set_cipher_list(context, "ECDHE+AESGCM:ECDHE+CHACHA20") == 1 &&
                   SSL_CTX_set_num_tickets(context, 0) == 1);
    SSL_CTX_set_options(context, SSL_OP_NO_TICKET | SSL_OP_NO_RENEGOTIATION | SSL_OP_NO_COMPRESSION);
    SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
    SSL_CTX_set_mode(context, SSL_MODE_RELEASE_BUFFERS | SSL_MODE_ENABLE_PARTIAL_WRITE |
                                  SSL_MODE_ACCEPT_MOVING_WRITE_BUFFER | SSL_MODE_NO_AUTO_CHAIN);
    SSL_CTX_set_read_ahead(context, 1);
}

TlsSession TlsContext::clientSession(const std::string& host) const
{
    TlsSession session(SSL_new(m_context.get()));
    requireOpenSsl(session && !host.empty());
    SSL_set_connect_state(session.get());
    SSL_set_hostflags(session.get(), X509_CHECK_FLAG_NEVER_CHECK_SUBJECT | X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
    if (X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(session.get()), host.c_str()) != 1) {
        std::string name = host;
        requireOpenSsl(SSL_set1_host(session.get(), name.c_str()) == 1 &&
                       SSL_ctrl(session.get(), SSL_CTRL_SET_TLSEXT_HOSTNAME, TLSEXT_NAMETYPE_host_name, name.data()) ==
                           1);
    }
    return session;
}

TlsSession TlsContext::serverSession() const
{
    TlsSession session(SSL_new(m_context.get()));
    requireOpenSsl(session != nullptr);
    SSL_set_accept_state(session.get());
    return session;
}

} // namespace muster::transport::detail
