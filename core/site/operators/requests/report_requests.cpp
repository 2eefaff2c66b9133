#include "crypto/hash.h"
#include "site/operators/requests/request_rows.h"
#include "site/operators/views/report_views.h"
#include "site/rules/users/rosters.h"

#include <QJsonDocument>

// The requests whose replies become files. None is answered before its audit row is saved.
namespace muster::site {
namespace {

/// What the audit row says was given out.
struct GivenOut {
    QString target;
    QString summary;
    QStringList subjects;
};

GivenOut givenOut(const Ledger& ledger, const api::KeyStates& states)
{
    if (!states.group) {
        return {ledger.identities().domain, "A report of the whole site's key states is given out."};
    }
    return {states.group->name,
            QString("A report of the key states of %1 is given out.").arg(states.group->name),
            {states.group->id.text()}};
}

GivenOut givenOut(const Ledger& /*ledger*/, const api::LockOutRecord& record)
{
    const api::UserRef& user = record.lockOut.user;
    return {user.name,
            QString("The record of lock-out %1 of %2 is given out.")
                .arg(QString::number(record.lockOut.ordinal), user.name),
            {user.id.text()}};
}

GivenOut givenOut(const Ledger& ledger, const api::AuditExtract& extract)
{
    const api::AuditSelection& selection = extract.selection;
    QStringList filters;
    const auto add = [&filters](const char* words, const QString& value) {
        if (!value.isEmpty()) {
            filters.append(words + value);
        }
    };
    const auto inQuotes = [](const QString& text) { return text.isEmpty() ? text : quoted(text); };
    add("from ", selection.from ? timeText(*selection.from) : QString());
    add("until ", selection.until ? timeText(*selection.until) : QString());
    add("by ", inQuotes(selection.operatorName));
    add("about the group ", inQuotes(selection.group));
    add("about the user ", inQuotes(selection.user));
    add("containing ", inQuotes(selection.containing));
    return {ledger.identities().domain,
            filters.isEmpty() ? "The whole audit log is given out."
                              : QString("The audit rows %1 are given out.").arg(filters.join(", ")),
            auditSubjects(ledger, selection.group, selection.user)};
}

GivenOut givenOut(const Ledger& ledger, const api::RosterView& roster)
{
    return {ledger.identities().domain,
            QString("The roster is given out, with %1 and %2.")
                .arg(counted(roster.users.size(), "user"), counted(roster.groups.size(), "group"))};
}

template <typename Reply>
void recordGivingOut(const Invocation& in, const Reply& reply)
{
    const GivenOut what = givenOut(in.site.ledger, reply);
    const WriteLock writeLock(in.site.ledger);
    Change change(in.site.ledger, {in.caller.name, in.caller.workstation.text()});
    change.describe(what.target, what.summary);
    for (const QString& id : what.subjects) {
        change.addSubject(id);
    }
    change.commit(in.call.name);
}

// The `next` of a part: where it ended, when its report was audited, and the site's signature on these, the operator
// and the selection. Any node can tell from it that the next part needs no row, and no caller can make one up.
QString signedNext(const Invocation& in, const QString& position, qint64 audited)
{
    QJsonObject selection = in.call.arguments;
    selection.remove("after");
    const QByteArray facts =
        "next" + QJsonDocument(QJsonArray{in.call.name, in.caller.name, selection, position, audited}).toJson();
    const Bytes signature = in.site.ledger.storage().siteKey().auditHash(asBytes(facts.toStdString()));
    return QStringList{position, QString::number(audited), QString::fromStdString(toHex(signature))}.join(u' ');
}

// When the report that `after` goes on with was audited. Nothing if it goes on with none, or with one of long ago.
std::optional<qint64> timeOfEarlierRow(const Invocation& in, const QString& after)
{
    constexpr std::chrono::milliseconds longestReport = std::chrono::minutes(10);
    const qint64 audited = after.section(u' ', 1, 1).toLongLong();
    const qint64 now = in.site.ledger.now().time_since_epoch().count();
    const std::string expected = signedNext(in, after.section(u' ', 0, 0), audited).toStdString();
    const bool goesOn = crypto::equalInConstantTime(asBytes(expected), asBytes(after.toStdString())) &&
                        std::abs(now - audited) < longestReport.count();
    return goesOn ? std::optional(audited) : std::nullopt;
}

template <typename Request>
typename Request::Reply auditedPart(const Invocation& in, Request request,
                                    typename Request::Reply (*view)(const Ledger&, const Request&))
{
    const std::optional<qint64> earlier = timeOfEarlierRow(in, request.after);
    request.after = request.after.section(u' ', 0, 0);
    typename Request::Reply part = view(in.site.ledger, request);
    if (!earlier) {
        recordGivingOut(in, part);
    }
    if (!part.next.isEmpty()) {
        part.next = signedNext(in, part.next, earlier.value_or(in.site.ledger.now().time_since_epoch().count()));
    }
    return part;
}

template <typename Request>
RequestRow auditedRow(typename Request::Reply (*view)(const Ledger&, const Request&))
{
    return rowFor<Request>([view](const Invocation& in) {
        typename Request::Reply reply;
        if constexpr (requires { reply.next; }) {
            reply = auditedPart(in, argumentsOf<Request>(in.call), view);
        } else {
            reply = view(in.site.ledger, argumentsOf<Request>(in.call));
            recordGivingOut(in, reply);
        }
        if constexpr (requires { reply.origin; }) {
            reply.origin = originOf(in.site.ledger, in.caller.name);
        }
        in.done(api::Answer{api::toJson(std::move(reply))});
    });
}

} // namespace

std::vector<RequestRow> reportRequests()
{
    return {auditedRow(reportKeys), auditedRow(reportLockOut), auditedRow(reportAudit), auditedRow(exportRoster),
            row(listLockOuts)};
}

} // namespace muster::site
