#pragma once

#include "documents/files/interworking.h"
#include "documents/kms/kms_request.h"
#include "site/ledger/workers.h"
#include "site/rules/kms/kms.h"
#include "site/services/https/token_issuer.h"
#include "transport/http_server.h"

namespace muster::site {

/// The KMS on HTTPS (TS 33.180 annex D). A user gets key sets for its own IDs only, and none beyond the next period.
class KmsService {
public:
    KmsService(Ledger& ledger, const TokenIssuer& tokens, const Kms& kms, Workers& workers)
        : m_ledger(ledger), m_tokens(tokens), m_kms(kms), m_workers(workers)
    {
    }

    /// Throws for a bad token, and answers every other fault with a `KmsError`. Either goes on the user's record.
    void serve(const transport::HttpRequest& request, const transport::HttpResponder& respond);

private:
    struct Exchange;

    void answer(Exchange& exchange, const transport::HttpRequest& request, const transport::HttpResponder& respond);
    void provision(const Exchange& exchange, const documents::KmsPath& path, const transport::HttpResponder& respond);
    std::optional<documents::InterKmRec> recordFor(const Exchange& exchange);
    void noteRefused(const Exchange& exchange, const Error& error);

    Ledger& m_ledger;
    const TokenIssuer& m_tokens;
    const Kms& m_kms;
    Workers& m_workers;
};

} // namespace muster::site
