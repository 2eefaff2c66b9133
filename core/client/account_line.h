#pragma once

#include "client/environment.h"
#include "client/kms_client.h"
#include "documents/files/server_account.h"

namespace muster::client {

/// The HTTPS clients of one account at somebody else's servers.
struct AccountLine {
    static constexpr transport::HttpClientOptions options{.timeout = std::chrono::seconds(10),
                                                          .maxBody = transport::limits::mebi};

    /// Throws `InvalidValue` or `Malformed` for a bad URL or authority.
    AccountLine(const documents::ServerAccount& account, const Environment& environment)
        : trust(account.caPem),
          issuer(environment.network, environment.executor, transport::Url::parse(account.tokenUrl), trust, options),
          http(environment.network, environment.executor, transport::Url::parse(account.kmsUrl), trust, options),
          tokens(http, issuer, environment.clock, account),
          kms(tokens, environment.clock, account.kmsUrl, account.kmsUri, account.transportKeys)
    {
    }

    transport::Trust trust;
    transport::HttpClient issuer;
    transport::HttpClient http;
    TokenSource tokens;
    KmsClient kms;
};

} // namespace muster::client
