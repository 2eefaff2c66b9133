#pragma once

#include "api/connection_test.h"
#include "client/account_line.h"
#include "site/outbound/outbound.h"
#include "site/rules/kms/kms.h"

namespace muster::site {

/// One visit to an outside KMS (TS 33.180 annex D): a token, the certificate, and the key sets of the site's GMS and MC
/// service server. It asks for those of the next period too, and does without if they are refused. It deletes itself
/// once it has called back.
class KmsVisit : public QObject {
public:
    /// With no keys if a step has failed.
    using Done = std::function<void(const api::ConnectionTest&, const std::optional<OutsideKeys>&)>;

    /// Throws `InvalidValue` or `Malformed` for a bad account.
    KmsVisit(Outbound& outbound, const documents::ServerAccount& account, const Identities& site, Done done);

private:
    void takeCertificate(const Outcome<client::KmsClient::Init>& init);
    void fetchKeySet(std::size_t place);
    void giveUp(const QString& step, const Error& error);
    void finish();

    const Clock& m_clock;
    std::array<std::string, 2> m_identities;
    Done m_done;
    client::AccountLine m_line;
    api::ConnectionTest m_test;
    std::optional<OutsideKeys> m_keys;
    std::uint64_t m_period = 0;
};

} // namespace muster::site
