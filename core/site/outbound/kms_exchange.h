#pragma once

#include "api/connection_test.h"
#include "api/private_file.h"
#include "client/account_line.h"
#include "site/ledger/secret_names.h"
#include "site/outbound/outbound.h"
#include "site/rules/kms/kms.h"

#include <deque>

namespace muster::site {

/// One exchange with an outside KMS (TS 33.180 annex D): tokens, the certificate, and the key sets of the site's GMS
/// and MC service server. It also asks for those of the next period and of the other `siteIdentities`, and does without
/// if they are refused. It deletes itself once it has called back.
class KmsExchange : public QObject {
public:
    /// With no keys if a step has failed.
    using Done = std::function<void(const api::ConnectionTest&, const std::optional<OutsideKeys>&)>;

    /// `accounts` are as `readKmsAccounts` gives them. Throws `InvalidValue` or `Malformed` for a bad one.
    KmsExchange(Outbound& outbound, const std::vector<documents::ServerAccount>& accounts, const Ledger& ledger,
                Done done);

private:
    struct WantedKeySet {
        std::string uri;
        std::size_t account = 0;
        bool isNeeded = false;
        bool isOfNextPeriod = false;
    };

    void fetchToken(std::size_t account);
    void takeCertificate(const Outcome<client::KmsClient::Init>& init);
    void fetchNextKeySet();
    void takeKeySet(const WantedKeySet& wanted, const Outcome<mikey::KeySet>& keySet);
    void giveUp(const QString& step, const Error& error);
    void finish();

    const Clock& m_clock;
    std::vector<documents::ServerAccount> m_accounts;
    /// One for each account.
    std::deque<client::AccountLine> m_lines;
    /// At first in the order of the accounts, so that the first names the GMS.
    std::deque<WantedKeySet> m_wanted;
    Done m_done;
    api::ConnectionTest m_test;
    std::optional<OutsideKeys> m_keys;
    std::uint64_t m_period = 0;
};

/// The vault's rows for the account files of the GMS, the MC service server and the CMS.
inline constexpr std::array kmsAccountSecrets{secrets::outsideKmsAccount, secrets::outsideKmsServerAccount,
                                              secrets::outsideKmsCmsAccount};

/// From one to three files, in that order. Throws as `readServerAccount` does, `WrongCall` for another number, and
/// `InvalidValue` unless all are at one KMS.
std::vector<documents::ServerAccount> readKmsAccounts(const std::vector<api::PrivateFile>& files);
/// Those that are set.
std::vector<documents::ServerAccount> storedKmsAccounts(const Ledger& ledger);

} // namespace muster::site
