#pragma once

#include "api/requests/site_requests.h"
#include "site/ledger/change.h"
#include "site/ledger/ledger.h"

/// What operators see of the site as a whole.
namespace muster::site {

api::SiteStatusView showSite(const Ledger& ledger, bool serving, const QList<api::Problem>& problems);
/// The IDs under which audit rows about that group and that user are found. Either may be empty, or gone.
QStringList auditSubjects(const Ledger& ledger, const QString& group, const QString& user);
QList<api::AuditRow> listAudit(const Ledger& ledger, const api::AuditList& request);
/// Without the custody record.
api::AuditVerdict verifyAuditLog(const Ledger& ledger);

/// Fills in the part that all reports share, from the change's own edits.
void reportOn(const Change& change, bool preview, api::Report& report);

QList<api::Found> searchSite(const Ledger& ledger, const api::SiteSearch& request);

} // namespace muster::site
