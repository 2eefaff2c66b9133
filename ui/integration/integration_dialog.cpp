#include "ui/integration/integration_dialog.h"

#include "ui/integration/server_cards.h"
#include "ui/integration/sign_in_cards.h"
#include "ui/widgets/form.h"

namespace muster::ui {

IntegrationDialog::IntegrationDialog(Session& session, QWidget* parent) : Dialog(session.theme(), {}, parent)
{
    form()->addWidget(new HandsetsCard(session));
    form()->addWidget(new SignInCard(session));
    form()->addWidget(new IdentityProviderCard(session));
    form()->addWidget(new KmsCard(session));
    form()->addWidget(new SipCoreCard(session));
    form()->addWidget(new UpstreamCard(session));
    form()->addWidget(new McServersCard(session));
    form()->addStretch();
    setMinimumWidth(widthInLines(54));
    conclude(tr("The agency's systems"), tr("Each of the site's own parts can give way to one that the agency has."));
    chainInReadingOrder(this);
}

} // namespace muster::ui
