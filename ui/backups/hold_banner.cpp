#include "ui/backups/hold_banner.h"

#include "ui/theme/wording.h"
#include "ui/widgets/button.h"
#include "ui/widgets/form.h"
#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"

namespace muster::ui {

HoldBanner::HoldBanner(const Session& session, const Actions& actions)
{
    setObjectName("bannerLine");
    auto* text = new Label({}, Face::Body, Token::OnPrimary, Label::Fit::Elide);
    text->setObjectName("holdText");
    QHBoxLayout* layout = row(this, 8, {16, 6, 16, 6});
    layout->addWidget(new MarkView(session.theme(), Mark::Alert, Token::OnPrimary));
    layout->addWidget(new Label(tr("NO RADIO IS SERVED"), Face::Strong, Token::OnPrimary));
    layout->addWidget(text);
    layout->addWidget(new Button(actions.releaseSite, Button::Kind::Link));
    layout->addStretch();
    hide();
    connect(&session, &Session::siteChanged, this, [this, &session, text] {
        const std::optional<Instant>& backup = session.site().restoredFrom;
        if (backup) {
            text->setText(tr("Restored from a backup of %1 UTC. Enter later lock-outs and removals again, then "
                             "release the site.")
                              .arg(Wording::dateAndTime(*backup)));
        }
        setVisible(backup.has_value());
    });
}

} // namespace muster::ui
