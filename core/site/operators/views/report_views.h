#pragma once

#include "api/requests/report_requests.h"
#include "site/ledger/ledger.h"

namespace muster::site {

api::Origin originOf(const Ledger& ledger, const QString& operatorName);

// These leave the reply's origin to the caller, who knows the operator.
api::KeyStates reportKeys(const Ledger& ledger, const api::ReportKeys& request);
api::LockOutRecord reportLockOut(const Ledger& ledger, const api::ReportLockOut& request);
api::AuditExtract reportAudit(const Ledger& ledger, const api::ReportAudit& request);

QList<api::LockOutSummary> listLockOuts(const Ledger& ledger, const api::ReportLockOuts& request);

} // namespace muster::site
