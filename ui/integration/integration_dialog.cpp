#include "ui/integration/integration_dialog.h"

#include "ui/integration/server_cards.h"
#include "ui/integration/sign_in_cards.h"
#include "ui/widgets/form.h"

#include <QScreen>
#include <QScrollArea>

namespace muster::ui {

IntegrationDialog::IntegrationDialog(Session& session, QWidget* parent) : Dialog(session.theme(), {}, parent)
{
    auto* content = new QWidget;
    content->setObjectName("scrolled");
    QVBoxLayout* cards = column(content, 14);
    cards->addWidget(new HandsetsCard(session));
    cards->addWidget(new SignInCard(session));
    cards->addWidget(new IdentityProviderCard(session));
    cards->addWidget(new KmsCard(session));
    cards->addWidget(new SipCoreCard(session));
    cards->addWidget(new UpstreamCard(session));
    cards->addWidget(new McServersCard(session));
    cards->addStretch();

    auto* area = new QScrollArea;
    area->setFocusPolicy(Qt::NoFocus);
    area->setWidgetResizable(true);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    area->setWidget(content);
    form()->addWidget(area, 1);
    setMinimumWidth(widthInLines(54));
    // Tall enough for every card where the screen has room. On a smaller screen the cards scroll.
    resize(minimumWidth(), std::min(widthInLines(48), screen()->availableGeometry().height() * 5 / 6));
    conclude(tr("The agency's systems"), tr("Each of the site's own parts can give way to one that the agency has."));
    chainInReadingOrder(this);
}

} // namespace muster::ui
