#include "site/ledger/basis.h"

#include "api/requests/site_requests.h"
#include "crypto/hash.h"
#include "model/impact.h"
#include "model/membership.h"
#include "model/subjects.h"
#include "model/text.h"
#include "store/record_tables.h"

namespace muster::site {
namespace {

constexpr std::chrono::minutes recently{5};
constexpr qsizetype mostNamesLookedUp = 20;

QString wordsOf(const Record& record)
{
    return QVariant(store::valuesOf(record)).toStringList().join(u'\t');
}

QString factOf(const SiteState& state, const Edit& edit)
{
    const Record& record = edit.before ? *edit.before : *edit.after;
    if (const auto* key = std::get_if<Key>(&record)) {
        return key->kind == KeyKind::Csk ? QString()
                                         : QString("%1 %2 %3 %4")
                                               .arg(nameOf(key->kind))
                                               .arg(key->ordinal)
                                               .arg(nameOf(key->state), state.nameOf(key->owner));
    }
    if (const auto* radio = std::get_if<Radio>(&record)) {
        return QString("radio %1 of %2").arg(state.radiosOf(radio->user).size()).arg(radio->user.text());
    }
    if (const auto* made = std::get_if<Export>(&record)) {
        return edit.after ? QString("export %1 %2").arg(made->key.value).arg(made->user.text()) : QString();
    }
    if (const auto* relay = std::get_if<Relay>(&record)) {
        return "relay " + relay->group.text();
    }
    if (edit.before) {
        return wordsOf(record);
    }
    const auto* regroup = std::get_if<Regroup>(&record);
    return regroup != nullptr ? regroup->name + u' ' + regroup->preconfigured().text() : store::rowNameOf(record);
}

bool isComingOrGoing(const Edit& edit)
{
    if (!isOneOf<Radio>(edit) || !edit.before || !edit.after) {
        return isOneOf<RadioConnection>(edit);
    }
    Radio radio = std::get<Radio>(*edit.before);
    radio.lastSeen = std::get<Radio>(*edit.after).lastSeen;
    return radio == std::get<Radio>(*edit.after);
}

QString fingerprintOf(const Change& change)
{
    const SiteState& state = change.state();
    QStringList facts;
    QSet<QString> rows;
    for (const Edit& edit : change.edits()) {
        if (isOneOf<Holding, UserSignIn, LostKey, StartUp>(edit) || isComingOrGoing(edit)) {
            continue;
        }
        if (const QString row = store::rowNameOf(edit.record()); !rows.contains(row)) {
            rows.insert(row);
            facts.append(factOf(state, edit));
        }
    }
    const Impact impact(state, change.edits());
    for (const KeyOwner& id : impact.rekeyed + impact.reshaped) {
        const QString name = state.nameOf(id);
        for (const UserId& member : membersOfEither(state, id)) {
            facts.append(name + u'\t' + member.text());
        }
    }
    facts.removeAll(QString());
    facts.sort();
    return QString::fromStdString(toHex(crypto::sha256(asBytes(facts.join(u'\n').toStdString())))).left(16);
}

} // namespace

QString basisOf(const Change& change)
{
    return QString("%1.%2").arg(change.ledger().storage().audit().lastNumber()).arg(fingerprintOf(change));
}

QString newsSincePreview(const Change& change)
{
    const QString& basis = change.author().basis;
    if (basis.isEmpty() || basis.section(u'.', 1) == fingerprintOf(change)) {
        return {};
    }
    const SiteState& state = change.state();
    const Impact impact(state, change.edits());
    QStringList names{change.target()};
    for (const KeyOwner& id : impact.rekeyed + impact.reshaped) {
        const Regroup* regroup = state.regroup(id.group());
        names.append(id.text());
        for (const GroupId& part : regroup != nullptr ? regroup->groups : QList<GroupId>()) {
            names.append(part.text());
        }
    }
    names += subjectsOf(state, change.edits()).values();
    return ("The site has changed since the preview. " + lastChangeTo(change.ledger(), names, change.author()))
        .trimmed();
}

void requireAsPreviewed(const Change& change)
{
    if (const QString news = newsSincePreview(change); !news.isEmpty()) {
        fail(ErrorCode::StalePreview, "Nothing was changed. " + news, "Read the new preview, and confirm again.");
    }
}

QString lastChangeTo(const Ledger& ledger, const QStringList& names, const Author& asking)
{
    constexpr int rowsLookedAt = 100;
    const bool hasBasis = !asking.basis.isEmpty();
    store::AuditFilter filter{.limit = rowsLookedAt,
                              .after = hasBasis ? asking.basis.section(u'.', 0, 0).toLongLong()
                                                : ledger.storage().audit().lastNumber() - rowsLookedAt};
    QList<store::AuditEntry> rows = ledger.storage().audit().list(filter);
    rows.removeIf([&names](const store::AuditEntry& row) { return !names.contains(row.target, Qt::CaseInsensitive); });
    for (const QString& id : names.filter("sip:").mid(0, mostNamesLookedUp)) {
        filter.subjects = {id};
        rows += ledger.storage().audit().list(filter);
    }
    rows.removeIf([&](const store::AuditEntry& row) {
        return row.action == "operator.sign-in" || row.action == "user.sign-in" || row.action == "operator.refused" ||
               row.action.startsWith("report.") || row.action == "roster.export" ||
               (!hasBasis && (row.operatorName == asking.name || row.time < ledger.now() - recently));
    });
    if (rows.isEmpty()) {
        return {};
    }
    const store::AuditEntry last = std::ranges::max(rows, {}, &store::AuditEntry::number);
    return QString("At %1, by %2: %3")
        .arg(timeText(last.time).section(u' ', 1), last.operatorName,
             api::AuditRow{.detail = last.sentences()}.abridged().detail);
}

} // namespace muster::site
