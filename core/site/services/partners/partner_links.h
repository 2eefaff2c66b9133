#pragma once

#include "site/services/partners/partner_link.h"

namespace muster::site {

/// Keeps one link for each partner in the ledger.
class PartnerLinks : public QObject {
public:
    PartnerLinks(Ledger& ledger, PartnerSealing& sealing, transport::Network& network, transport::Executor executor);

    /// There must be such a partner.
    PartnerLink& to(const QString& domain);

private:
    void noteEdits(const std::vector<Edit>& edits);
    void dropLinksOutOfDate();

    Ledger& m_ledger;
    int m_reading = m_ledger.replication().reading();
    PartnerSealing& m_sealing;
    transport::Network& m_network;
    transport::Executor m_executor;
    std::map<QString, std::unique_ptr<PartnerLink>> m_links;
};

} // namespace muster::site
