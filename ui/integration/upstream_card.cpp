#include "ui/integration/upstream_card.h"

namespace muster::ui {

UpstreamCard::UpstreamCard(Session& session) : SystemCard(session, "upstream", tr("MC service server"))
{
    addButton("setUpstream", tr("Set…"), [this] {
        ChangeDialog* dialog = changeDialog({tr("Request regroups at an MC service server"),
                                             tr("Nothing changes unless it authorises the site."), tr("Save")});
        const auto account = addFileField(dialog, tr("Account file, or an enrolment file from another Muster site"));
        dialog->propose<api::UpstreamSet>(
            {[account] { return account() ? std::optional(api::UpstreamSet{{*account()}}) : std::nullopt; },
             tr("Choose the file.")});
        return dialog;
    });
    Button* test = addButton("testUpstream", tr("Test"),
                             [this] { return testDialog<api::UpstreamTest>(tr("Test of the MC service server")); });
    Button* remove = addButton("removeUpstream", tr("Remove…"), [this] {
        return removalDialog<api::UpstreamRemove>(tr("Stop requesting regroups there"), tr("Remove"));
    });
    follow<api::UpstreamShow>([=, this](const api::UpstreamView& upstream) {
        test->setEnabled(!upstream.server.isEmpty());
        remove->setEnabled(!upstream.server.isEmpty());
        if (upstream.server.isEmpty()) {
            describe(tr("The site's own"), {tr("The site tells radios of regroups itself.")});
        } else {
            describe(tr("%1 at %2").arg(upstream.server, upstream.address),
                     {upstream.seeds ? tr("It has declared seeds.")
                                     : tr("It has not declared seeds, so regroups inherit their key.")});
        }
    });
}

} // namespace muster::ui
