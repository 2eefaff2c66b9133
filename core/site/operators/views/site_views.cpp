#include "site/operators/views/site_views.h"

#include "model/impact.h"
#include "model/membership.h"
#include "model/name_order.h"
#include "site/ledger/basis.h"
#include "site/ledger/lookup.h"
#include "site/outbound/outside_kms.h"
#include "site/rules/groups/group_views.h"
#include "site/rules/nodes/tls_certificates.h"
#include "store/database_url.h"
#include "transport/url.h"

namespace muster::site {

api::SiteStatusView showSite(const Ledger& ledger, bool serving)
{
    const store::SiteFile& settings = ledger.settings();
    const transport::Url sip{.host = settings.host.toStdString(), .port = settings.sipPort};
    return {.domain = settings.domain,
            .serving = serving,
            .training = settings.training,
            .radiosOnline = static_cast<int>(ledger.presence().size()),
            .radiosEnrolled = static_cast<int>(ledger.state().radiosEnrolled()),
            .url = QString::fromStdString(ledger.httpsUrl()),
            .sipUri = QString::fromStdString("sip:" + sip.authority() + ";transport=tls"),
            .caFile = ledger.paths().caFile,
            .certificateWarning = ledger.isDatabaseAway()
                                      ? QString()
                                      : (certificateWarning(ledger) + u' ' + outsideKmsWarning(ledger)).trimmed(),
            .emergencyPolicy = ledger.state().policy().emergency,
            .restoredFrom = ledger.state().policy().restoredFrom,
            .database = settings.databaseUrl.isEmpty() ? QString() : store::shownDatabaseUrl(settings.databaseUrl),
            .databaseAway = ledger.isDatabaseAway()};
}

QList<api::AuditRow> listAudit(const Ledger& ledger, const api::AuditList& request)
{
    store::AuditFilter filter{request.limit, request.before, request.from, request.until,
                              request.operatorName.trimmed()};
    // Times travel in whole seconds, and rows are kept in milliseconds.
    if (filter.until) {
        filter.until = std::chrono::floor<std::chrono::seconds>(*filter.until) + std::chrono::milliseconds(999);
    }
    if (!request.group.isEmpty()) {
        filter.subjects.append(findGroupEvenIfGone(ledger, request.group).text());
    }
    if (!request.user.isEmpty()) {
        const bool isGone = request.user.startsWith("sip:") && userCalled(ledger, request.user) == nullptr;
        filter.subjects.append((isGone ? UserId::parse(request.user) : findUser(ledger, request.user).id).text());
    }
    QList<api::AuditRow> rows;
    for (const store::AuditEntry& entry : ledger.audit().list(filter)) {
        rows.append({entry.number, entry.time, entry.operatorName, entry.action, entry.target, entry.detail,
                     entry.workstation});
    }
    return rows;
}

api::AuditVerdict verifyAudit(const Ledger& ledger, const api::AuditVerify& /*request*/)
{
    const store::AuditLog::Verdict verdict = ledger.audit().verify();
    return {verdict.problem.isEmpty(), verdict.rows, verdict.problem};
}

void reportOn(const Change& change, bool preview, api::Report& report)
{
    const SiteState& state = change.state();
    report.summary = change.summary();
    report.warnings = change.warnings();
    report.dryRun = preview;
    report.changed = change.changesAnything();
    if (preview) {
        report.basis = basisOf(change);
        if (const QString news = newsSincePreview(change); !news.isEmpty()) {
            report.warnings.prepend(news);
        }
    }
    for (const Key& key : keysMadeOrRevoked(change.edits())) {
        const bool willDiffer = preview && key.state != KeyState::Revoked;
        const qsizetype members = membersOfEither(state, key.owner).size();
        report.keys.append({groupRef(state, key.owner), willDiffer ? QString() : keyIdText(key.id), key.kind, key.state,
                            static_cast<int>(members)});
    }
    std::ranges::sort(report.keys, [](const api::KeyChange& a, const api::KeyChange& b) {
        return a.group.name != b.group.name ? comesBefore(a.group.name, b.group.name) : a.state > b.state;
    });

    const Impact impact(state, change.edits());
    report.groups = (impact.rekeyed + impact.reshaped + impact.checked + impact.resent).values();
    std::ranges::sort(report.groups, std::less{});
}

} // namespace muster::site
