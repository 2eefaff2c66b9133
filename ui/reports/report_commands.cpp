#include "ui/reports/report_commands.h"

#include "ui/audit/audit_page.h"
#include "ui/reports/report_dialog.h"

namespace muster::ui {

ReportCommands::ReportCommands(Session& session, const Actions& actions, const AuditPage& audit, QWidget* view)
    : Commands(session, view)
{
    const auto always = [] { return true; };
    offer(actions.reportGroup, [this] { return group() != nullptr; }, [this] { return groupDialog(); });
    offer(actions.reportSite, always, [this] { return siteDialog(); });
    offer(actions.reportLockOut, always,
          [this, &session, view] { return new LockOutReportDialog(session, users().value(0), view); });
    offer(actions.reportAudit, always, [this, &audit] { return auditDialog(audit); });
}

Dialog* ReportCommands::groupDialog() const
{
    auto* dialog = new ReportDialog(session(), tr("Key state of %1").arg(group()->name),
                                    tr("Each member's state as it is now, the worst first."), view());
    dialog->setRequest(api::ReportKeys{group()->id.text()}, tr("keys %1").arg(group()->name));
    return dialog;
}

Dialog* ReportCommands::siteDialog() const
{
    auto* dialog =
        new ReportDialog(session(), tr("Key state of the whole site"),
                         tr("Each member's state in each of its groups and regroups, as it is now."), view());
    dialog->setRequest(api::ReportKeys{}, tr("keys"));
    return dialog;
}

// Filters that are out of sight do not count.
Dialog* ReportCommands::auditDialog(const AuditPage& audit) const
{
    const bool isFiltered = audit.isVisible() && audit.isNarrowed();
    auto* dialog = new ReportDialog(
        session(), tr("Audit log"),
        isFiltered
            ? tr("Every row that passes the page's filters, loaded or not, and whether the chain is intact.")
            : tr("The whole log, and whether its chain is intact. For a part, set the Audit page's filters first."),
        view());
    const Outcome<api::AuditSelection> selection =
        attempt([&] { return isFiltered ? audit.selection() : api::AuditSelection(); });
    if (selection.ok()) {
        dialog->setRequest(api::ReportAudit{selection.value()}, tr("audit"));
    } else {
        dialog->refuse(selection.error());
    }
    return dialog;
}

} // namespace muster::ui
