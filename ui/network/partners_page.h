#pragma once

#include "ui/network/network_page.h"

namespace muster::ui {

/// The partners with the state of each link, and what the selected one and this site may regroup of each other's.
class PartnersPage : public NetworkPage {
    Q_OBJECT

public:
    PartnersPage(Session& session, const Actions& actions);

    /// Null for none. Good until `Session::partnersChanged`.
    const api::PartnerView* chosenPartner() const;

private:
    void showPartners();
    void showChosen();
    QList<Cell> cellsOf(const api::PartnerView& partner) const;

    List m_partners;
    Label* m_fingerprint;
    List m_shared;
    List m_offered;
};

} // namespace muster::ui
