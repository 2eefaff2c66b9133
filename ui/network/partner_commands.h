#pragma once

#include "ui/dialogs/commands.h"
#include "ui/network/partners_page.h"

namespace muster::ui {

/// They act on the partner that the page has selected.
class PartnerCommands : public Commands {
    Q_OBJECT

public:
    PartnerCommands(Session& session, const Actions& actions, const PartnersPage& page, QWidget* view);

private:
    Dialog* makeOffer() const;
    Dialog* accept() const;
    Dialog* share(const api::PartnerView& partner) const;
    Dialog* unshare(const api::PartnerView& partner) const;
};

} // namespace muster::ui
