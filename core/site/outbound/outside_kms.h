#pragma once

#include "api/requests/kms_requests.h"
#include "site/outbound/outbound.h"
#include "site/rules/kms/kms.h"

#include <QDeadlineTimer>

namespace muster::site {

struct StoredKms : api::KmsView {
    /// So that the settings differ whenever the keys do.
    Instant fetched;
    std::chrono::seconds period{0};

    void fields(auto& field)
    {
        KmsView::fields(field);
        field("fetched", fetched);
        field("period", period);
    }
};

/// Stores what an exchange has brought, beside the key sets that it did not, back to the period before. Under another
/// certificate, every radio must authorise anew.
void keepOutsideKeys(Change& change, const Kms& kms, const QString& url, OutsideKeys keys);

/// Empty unless the identity keys from an outside KMS are about to run out, or have.
Reason outsideKmsWarning(const Ledger& ledger);
bool haveOutsideKeysEnded(const Ledger& ledger);

/// Fetches the next period's identity keys from an outside KMS, in good time.
class OutsideKmsWatch : public QObject {
public:
    OutsideKmsWatch(Ledger& ledger, Kms& kms, Outbound& outbound);

private:
    void exchangeIfDue();
    void take(const QString& edition, const OutsideKeys& keys);

    Ledger& m_ledger;
    Kms& m_kms;
    Outbound& m_outbound;
    QTimer m_timer;
    QDeadlineTimer m_notBefore{0};
};

} // namespace muster::site
