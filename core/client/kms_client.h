#pragma once

#include "client/token_source.h"
#include "documents/files/interworking.h"
#include "documents/kms/kms_request.h"
#include "mikey/key_set.h"

namespace muster::client {

/// The client of a KMS (TS 33.180 annex D), with its security extension if it has keys for that. Requests fail as the
/// readers of `documents/kms/kms_response.h` and `TokenSource` do.
class KmsClient {
public:
    struct Init {
        mikey::KmsCertificate certificate;
        /// The one that the KMS has associated with this client, if any.
        std::optional<documents::InterKmRec> record;
    };

    /// `baseUrl` is that of the token source's `HttpClient`.
    KmsClient(TokenSource& tokens, const Clock& clock, std::string baseUrl, std::string kmsUri,
              const std::optional<documents::TransportKeys>& keys);

    void fetchCertificate(const std::string& userUri, std::function<void(const Outcome<Init>&)> done);

    /// The key set has passed `mikey::checkKeySet`, so whoever keeps it need never check it again.
    void fetchKeySet(const mikey::KmsCertificate& certificate, const std::string& userUri, std::uint64_t periodNumber,
                     std::function<void(const Outcome<mikey::KeySet>&)> done);

private:
    const documents::TransportKeys* keysOrNull() const { return m_keys ? &*m_keys : nullptr; }

    /// `read` gets the body of a 200, and what that must say of the exchange.
    template <typename Value, typename Read>
    void ask(const std::string& target, const std::string& userUri, Read read,
             std::function<void(const Outcome<Value>&)> done);

    TokenSource& m_tokens;
    const Clock& m_clock;
    std::string m_baseUrl;
    std::string m_kmsUri;
    std::optional<documents::TransportKeys> m_keys;
};

} // namespace muster::client
