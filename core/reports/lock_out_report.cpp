#include "api/json.h"
#include "model/text.h"
#include "reports/report.h"
#include "reports/wording.h"

namespace muster::reports {
namespace {

QString kindInWords(KeyKind kind)
{
    switch (kind) {
    case KeyKind::Gmk: return "Group key";
    case KeyKind::Seed: return "Regroup key";
    case KeyKind::Inherited: return "Inherited key";
    case KeyKind::Floor: return "Floor key";
    case KeyKind::Musik: return "MuSiK";
    case KeyKind::Csk: return "CSK";
    }
    return {};
}

QString exposureInWords(std::optional<ExposedBy> how)
{
    if (!how) {
        return "Not exposed; revoked with a key that was";
    }
    switch (*how) {
    case ExposedBy::Sent: return "Sent to the radio";
    case ExposedBy::Exported: return "Exported to a file";
    case ExposedBy::Derived: return "Follows from an exposed key";
    }
    return {};
}

QString lockOutSummary(const api::LockOutRecord& record)
{
    const api::LockOutSummary& lockOut = record.lockOut;
    const QString what =
        QString("%1 was locked out at %2 by %3. ").arg(lockOut.user.name, timeText(lockOut.time), lockOut.madeBy);
    if (record.keys.isEmpty()) {
        return what + "It had no key that was still in use.";
    }
    const auto exposed = std::ranges::count_if(record.keys, [](const auto& key) { return key.how.has_value(); });
    const auto replaced = std::ranges::count_if(record.keys, [](const auto& key) { return key.replaced.has_value(); });
    QSet<UserId> awaited;
    for (const api::KeyStateRow& row : record.awaited) {
        awaited.insert(row.user.id);
    }
    return what + QString("Its radio may hold %1. In all, %2 revoked and %3 replaced. %4 still to confirm.")
                      .arg(counted(exposed, "key"),
                           QString::number(record.keys.size()) + (record.keys.size() == 1 ? " was" : " were"),
                           QString::number(replaced),
                           awaited.isEmpty()
                               ? "Nobody is"
                               : counted(awaited.size(), "member") + (awaited.size() == 1 ? " is" : " are"));
}

Section lostKeySection(const api::LockOutRecord& record)
{
    Section section{"Keys",
                    record.keys.isEmpty()
                        ? "None had to be replaced."
                        : "Each was revoked at the lock-out, unless it was already. Names are as they were then.",
                    {{"Group"},
                     {"Key ID", ColumnKind::Code},
                     {"Kind", ColumnKind::Word},
                     {"It was", ColumnKind::Word},
                     {"Exposure"},
                     {"Replaced by", ColumnKind::Code},
                     {"Replaced (UTC)", ColumnKind::Code},
                     {"Still to confirm", ColumnKind::Number}}};
    section.rows.reserve(record.keys.size());
    for (const api::LostKeyView& key : record.keys) {
        section.rows.append(
            {{key.group.name, key.keyId, kindInWords(key.kind), capitalised(nameOf(key.state)),
              exposureInWords(key.how), key.replacementId,
              key.replaced ? plainTime(key.replaced) : "Left without a key",
              key.replaced ? QString("%1 of %2").arg(key.awaitedCount).arg(key.memberCount) : QString()},
             key.awaitedCount > 0});
    }
    return section;
}

Section awaitedSection(const api::LockOutRecord& record)
{
    Section section{
        "Still to confirm",
        record.awaited.isEmpty()
            ? "Nobody."
            : "These members may still talk with a key that the lost radio has. Key and state are as of this report.",
        {{"Member"}, {"MC ID"}, {"Group"}, {"Key ID", ColumnKind::Code}, {"State", ColumnKind::Word}, {"Why"}}};
    section.rows.reserve(record.awaited.size());
    for (const api::KeyStateRow& row : record.awaited) {
        section.rows.append({{row.user.name, row.user.id.text(), row.group.value_or(api::GroupRef()).name, row.keyId,
                              stateInWords(row), capitalised(row.reason)}});
    }
    return section;
}

/// One line of the CSV, which has four kinds of them under one heading.
struct LockOutLine {
    QString entry;
    std::optional<Instant> time;
    api::UserRef user;
    QString operatorName;
    api::GroupRef group;
    QString keyId;
    QString kind;
    QString state;
    QString exposure;
    QString replacementId;
    std::optional<Instant> replaced;
    QString reason;

    QStringList cells() const
    {
        return {entry,      timeCell(time),           user.name,          user.id.text(), operatorName,
                group.name, group.id.text(),          keyIdCell(keyId),   kind,           state,
                exposure,   keyIdCell(replacementId), timeCell(replaced), reason};
    }
};

} // namespace

Document documentOf(const api::LockOutRecord& record)
{
    const api::LockOutSummary& lockOut = record.lockOut;
    Document document{
        .title = "Lock-out of " + lockOut.user.name,
        .origin = originInWords(record.origin),
        .summary = lockOutSummary(record),
        .facts = {{"MC ID", lockOut.user.id.text()},
                  {"Radios shut out", QString::number(lockOut.radios)},
                  {"Reinstated",
                   lockOut.reinstated ? timeText(*lockOut.reinstated) + " by " + lockOut.reinstatedBy : "No"}},
        .sections = {lostKeySection(record), awaitedSection(record)}};
    if (lockOut.ordinal > 1) {
        document.facts.append({"Earlier lock-outs", QString::number(lockOut.ordinal - 1)});
    }
    return document;
}

sheets::CellTable tableOf(const api::LockOutRecord& record)
{
    const api::LockOutSummary& lockOut = record.lockOut;
    sheets::CellTable table{.headings = {"Entry", "Time", "Member", "MC ID", "Operator", "Group", "Group ID", "Key ID",
                                         "Kind", "State", "Exposure", "Replaced by", "Replaced", "Reason"}};
    const auto add = [&table](const LockOutLine& line) { table.rows.append(line.cells()); };
    add({"locked out", lockOut.time, lockOut.user, lockOut.madeBy});
    for (const api::LostKeyView& key : record.keys) {
        add({"key revoked", lockOut.time, lockOut.user, lockOut.madeBy, key.group, key.keyId, nameOf(key.kind),
             nameOf(key.state), key.how ? nameOf(*key.how) : "none", key.replacementId, key.replaced});
    }
    if (lockOut.reinstated) {
        add({"reinstated", lockOut.reinstated, lockOut.user, lockOut.reinstatedBy});
    }
    for (const api::KeyStateRow& row : record.awaited) {
        add({.entry = "still to confirm",
             .time = row.since,
             .user = row.user,
             .group = row.group.value_or(api::GroupRef()),
             .keyId = row.keyId,
             .state = row.state ? nameOf(*row.state) : QString(),
             .reason = row.reason});
    }
    return table;
}

QJsonObject jsonOf(const api::LockOutRecord& record)
{
    QJsonObject json = jsonHead("lock-out", record.origin);
    json.insert("lock_out", api::toJson(record.lockOut));
    json.insert("keys", api::toJson(record.keys));
    json.insert("awaited", api::toJson(record.awaited));
    return json;
}

} // namespace muster::reports
