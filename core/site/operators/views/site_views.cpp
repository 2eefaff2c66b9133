#include "site/operators/views/site_views.h"

#include "model/impact.h"
#include "model/membership.h"
#include "model/name_order.h"
#include "site/ledger/basis.h"
#include "site/ledger/lookup.h"
#include "site/ledger/past.h"
#include "site/rules/groups/alerts.h"
#include "site/rules/groups/group_views.h"
#include "store/database_url.h"
#include "transport/url.h"

#include <QStringMatcher>

namespace muster::site {

api::SiteStatusView showSite(const Ledger& ledger, bool serving, const QList<api::Problem>& problems)
{
    QStringList ofCertificates;
    for (const api::Problem& problem : problems) {
        if (problem.code == "certificate" || problem.code == "outside_kms") {
            ofCertificates.append(problem.detail);
        }
    }
    const store::SiteFile& settings = ledger.storage().settings();
    const transport::Url sip{.host = settings.host.toStdString(), .port = settings.sipPort};
    return {.domain = settings.domain,
            .serving = serving,
            .training = settings.training,
            .drill = settings.drill,
            .radiosOnline = static_cast<int>(ledger.presence().size()),
            .radiosEnrolled = static_cast<int>(ledger.state().radiosEnrolled()),
            .url = QString::fromStdString(ledger.storage().httpsUrl()),
            .sipUri = QString::fromStdString("sip:" + sip.authority() + ";transport=tls"),
            .caFile = ledger.storage().paths().caFile,
            .certificateWarning = ofCertificates.join(u' '),
            .emergencyPolicy = ledger.state().policy().emergency,
            .restoredFrom = ledger.state().policy().restoredFrom,
            .database = settings.databaseUrl.isEmpty() ? QString() : store::shownDatabaseUrl(settings.databaseUrl),
            .databaseAway = ledger.replication().isDatabaseAway(),
            .problems = problems};
}

QStringList auditSubjects(const Ledger& ledger, const QString& group, const QString& user)
{
    QStringList subjects;
    if (!group.isEmpty()) {
        subjects.append(findGroupEvenIfGone(ledger, group).text());
    }
    if (!user.isEmpty()) {
        const bool isGone = user.startsWith("sip:") && userCalled(ledger, user) == nullptr;
        subjects.append((isGone ? UserId::parse(user) : findUser(ledger, user).id).text());
    }
    return subjects;
}

QList<api::AuditRow> listAudit(const Ledger& ledger, const api::AuditList& request)
{
    store::AuditFilter filter{request.limit,
                              request.before,
                              request.from,
                              request.until,
                              request.operatorName.trimmed(),
                              auditSubjects(ledger, request.group, request.user),
                              request.after.value_or(0),
                              request.after.has_value()};
    // Times travel in whole seconds, and rows are kept in milliseconds.
    if (filter.until) {
        filter.until = std::chrono::floor<std::chrono::seconds>(*filter.until) + std::chrono::milliseconds(999);
    }
    QList<api::AuditRow> rows;
    for (const store::AuditEntry& entry : ledger.storage().audit().list(filter)) {
        const api::AuditRow row{entry.number,
                                entry.time,
                                entry.operatorName,
                                entry.action,
                                entry.target,
                                entry.sentences(),
                                entry.workstation,
                                entry.ids(),
                                0,
                                QString::fromStdString(toHex(entry.link))};
        rows.append(request.abridged ? row.abridged() : row);
    }
    return rows;
}

api::AuditVerdict verifyAuditLog(const Ledger& ledger)
{
    const store::ChainVerdict verdict = ledger.storage().audit().verify();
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
    report.warnings = warningsOfAlerts(change) + report.warnings;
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
    std::ranges::transform(impact.rekeyed + impact.reshaped + impact.checked + impact.resent,
                           std::back_inserter(report.groups), api::idInViews);
    std::ranges::sort(report.groups, std::less{});
}

namespace {

/// Keeps the best few of all that it is shown.
class Shortlist {
public:
    Shortlist(const QString& text, qsizetype limit) : m_text(text), m_matcher(text, Qt::CaseInsensitive), m_limit(limit)
    {
    }

    void consider(api::FoundKind kind, const QString& id, const QString& name)
    {
        const Fit fit = kind == api::FoundKind::Key ? fitOf(id) : std::min(fitOf(name), fitOfMcId(id));
        if (fit == Fit::None) {
            return;
        }
        const Candidate candidate{fit, {kind, id, name}};
        if (m_best.size() < m_limit || isBetter(candidate, m_best.last())) {
            m_best.insert(std::ranges::upper_bound(m_best, candidate, isBetter), candidate);
            m_best.resize(std::min(m_best.size(), m_limit));
        }
    }

    QList<api::Found> best() const
    {
        QList<api::Found> found;
        std::ranges::transform(m_best, std::back_inserter(found), &Candidate::found);
        return found;
    }

private:
    enum class Fit { Equal, Start, Within, None };
    struct Candidate {
        Fit fit = Fit::None;
        api::Found found;
    };

    static bool isBetter(const Candidate& a, const Candidate& b)
    {
        if (a.fit != b.fit || a.found.kind != b.found.kind) {
            return std::tie(a.fit, a.found.kind) < std::tie(b.fit, b.found.kind);
        }
        return a.found.name != b.found.name ? comesBefore(a.found.name, b.found.name) : a.found.id < b.found.id;
    }

    Fit fitOf(QStringView text) const
    {
        const qsizetype at = m_matcher.indexIn(text);
        return at < 0 ? Fit::None : at > 0 ? Fit::Within : text.size() > m_text.size() ? Fit::Start : Fit::Equal;
    }

    // Every ID has the scheme and the domain, so they count only if they were typed.
    Fit fitOfMcId(QStringView id) const
    {
        const qsizetype start = m_text.contains(u':') ? 0 : id.indexOf(u':') + 1;
        return fitOf(id.first(m_text.contains(u'@') ? id.size() : std::max(start, id.indexOf(u'@'))).sliced(start));
    }

    QString m_text;
    QStringMatcher m_matcher;
    qsizetype m_limit;
    QList<Candidate> m_best;
};

} // namespace

QList<api::Found> searchSite(const Ledger& ledger, const api::SiteSearch& request)
{
    constexpr int mostFound = 200;
    constexpr int mostPastNames = 50;
    /// Fewer digits would match keys by chance.
    constexpr qsizetype shortestKeyId = 4;
    const SiteState& state = ledger.state();
    const QString text = nameIn(request.text);
    if (text.isEmpty()) {
        return {};
    }
    Shortlist shortlist(text, std::clamp(request.limit, 1, mostFound));
    for (const auto& [id, regroup] : state.regroups()) {
        if (!regroup.ended) {
            shortlist.consider(api::FoundKind::Regroup, id.text(), regroup.name);
        }
    }
    for (const auto& [id, group] : state.groups()) {
        shortlist.consider(api::FoundKind::Group, id.text(), group.name);
    }
    for (const auto& [id, user] : state.users()) {
        shortlist.consider(api::FoundKind::User, id.text(), user.name);
    }
    bool isHex = false;
    const quint32 keyId = text.toUInt(&isHex, 16);
    for (const auto& [number, key] : state.keys()) {
        if (isHex && text.size() >= shortestKeyId && key.kind != KeyKind::Inherited) {
            shortlist.consider(api::FoundKind::Key, keyIdText(key.id), state.nameOf(key.owner));
        }
    }
    const Past past(ledger.storage().custody());
    if (const std::optional<Key> key = isHex && !state.isKeyIdTaken(keyId) ? past.keyWithId(keyId) : std::nullopt) {
        shortlist.consider(api::FoundKind::Key, keyIdText(keyId), past.nameOf(state, key->owner));
    }
    for (const auto& [id, name] : past.groupsNamedLike(text, mostPastNames)) {
        if (state.group(id) == nullptr && state.liveRegroup(id) == nullptr) {
            shortlist.consider(api::FoundKind::Past, id.text(), name);
        }
    }
    return shortlist.best();
}

} // namespace muster::site
