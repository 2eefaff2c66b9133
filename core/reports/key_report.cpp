#include "api/json.h"
#include "model/name_order.h"
#include "model/text.h"
#include "reports/report.h"
#include "reports/wording.h"

namespace muster::reports {
namespace {

struct GroupTally {
    QString name;
    QString keyId;
    int members = 0;
    Tally tally;
};

struct KeyCounts {
    qsizetype members = 0;
    qsizetype inNoGroup = 0;
    /// Members who are not confirmed in at least one group.
    qsizetype behind = 0;
    /// Of rows, so a member counts once in each of its groups.
    Tally tally;
    /// By name.
    QList<GroupTally> groups;
};

bool isBehind(const api::KeyStateRow& row)
{
    return row.state && row.state != HoldingState::Confirmed;
}

KeyCounts countsOf(const api::KeyStates& states)
{
    KeyCounts counts;
    QSet<UserId> members;
    QSet<UserId> behind;
    QHash<GroupId, GroupTally> groups;
    for (const api::KeyStateRow& row : states.rows) {
        members.insert(row.user.id);
        if (!row.group || !row.state) {
            ++counts.inNoGroup;
            continue;
        }
        if (isBehind(row)) {
            behind.insert(row.user.id);
        }
        GroupTally& group = groups[row.group->id];
        group.name = row.group->name;
        group.keyId = row.keyId;
        ++group.members;
        ++group.tally[*row.state];
        ++counts.tally[*row.state];
    }
    counts.members = members.size();
    counts.behind = behind.size();
    counts.groups = groups.values();
    std::ranges::sort(counts.groups, comesBefore, &GroupTally::name);
    return counts;
}

/// By member; in a single group, the worst states first.
QList<api::KeyStateRow> inReadingOrder(const api::KeyStates& states)
{
    QList<api::KeyStateRow> rows = states.rows;
    std::ranges::sort(rows, [&states](const api::KeyStateRow& a, const api::KeyStateRow& b) {
        if (states.group && a.state != b.state) {
            return a.state < b.state;
        }
        if (a.user.id != b.user.id) {
            return a.user.name != b.user.name ? comesBefore(a.user.name, b.user.name) : a.user.id < b.user.id;
        }
        return a.group && b.group && comesBefore(a.group->name, b.group->name);
    });
    return rows;
}

/// "1 rejected and 2 pending": all that is not confirmed.
QString shortfallOf(const Tally& tally)
{
    QStringList parts;
    for (int each = 0; each < static_cast<int>(HoldingState::Confirmed); ++each) {
        if (const auto state = static_cast<HoldingState>(each); tally[state] > 0) {
            parts.append(QString::number(tally[state]) + u' ' + nameOf(state));
        }
    }
    return listed(parts, parts.size());
}

QString meaningsOf(const Tally& tally)
{
    static constexpr std::array<std::pair<HoldingState, const char*>, 9> meanings{{
        {HoldingState::Confirmed, "Confirmed: the radio has opened and stored the key."},
        {HoldingState::Acknowledged, "Acknowledged: the radio answered, perhaps without opening the key."},
        {HoldingState::Relayed, "Relayed: the key was handed to another server."},
        {HoldingState::Sent, "Sent: the key has left, and there is no answer yet."},
        {HoldingState::Pending, "Pending: the key has not left."},
        {HoldingState::Withdrawn, "Withdrawn: the radio has dropped a revoked key."},
        {HoldingState::Unproven, "Unproven: the radio answered a revocation, and may still hold the key."},
        {HoldingState::Withdrawing, "Withdrawing: the radio may still hold a revoked key."},
        {HoldingState::Rejected, "Rejected: the radio refused the key, cannot use it or is locked out."},
    }};
    QStringList sentences;
    for (const auto& [state, meaning] : meanings) {
        if (tally[state] > 0) {
            sentences.append(meaning);
        }
    }
    return sentences.join(u' ');
}

Section memberSection(const api::KeyStates& states, const KeyCounts& counts)
{
    Section section{"Members", meaningsOf(counts.tally), {{"Member"}, {"MC ID"}}};
    if (!states.group) {
        section.columns += QList<ReportColumn>{{"Group"}, {"Key ID", ColumnKind::Code}};
    }
    section.columns += QList<ReportColumn>{{"State", ColumnKind::Word}, {"Since (UTC)", ColumnKind::Code}, {"Why"}};
    section.rows.reserve(states.rows.size());
    for (const api::KeyStateRow& row : inReadingOrder(states)) {
        QStringList cells{row.user.name, row.user.id.text()};
        if (!states.group) {
            cells += QStringList{row.group ? row.group->name : QString(), row.keyId};
        }
        cells += QStringList{stateInWords(row), plainTime(row.since), capitalised(row.reason)};
        section.rows.append({cells, isBehind(row)});
    }
    if (section.rows.isEmpty()) {
        section.note = "There are none.";
    }
    return section;
}

Section groupSection(const KeyCounts& counts)
{
    Section section{"Groups and regroups",
                    counts.groups.isEmpty() ? "None has a member." : "",
                    {{"Group"},
                     {"Key ID", ColumnKind::Code},
                     {"Members", ColumnKind::Number},
                     {"Confirmed", ColumnKind::Number},
                     {"Not confirmed"}}};
    section.rows.reserve(counts.groups.size());
    for (const GroupTally& group : counts.groups) {
        const int confirmed = group.tally[HoldingState::Confirmed];
        section.rows.append({{group.name, group.keyId.isEmpty() ? "none" : group.keyId, QString::number(group.members),
                              QString::number(confirmed), shortfallOf(group.tally)},
                             confirmed < group.members});
    }
    return section;
}

QList<ReportFact> factsOf(const api::GroupSummary& group)
{
    QList<ReportFact> facts{{group.regroup ? "Regroup ID" : "Group ID", group.id.text()}};
    if (group.regroup && group.regroup->keying == Keying::TemporaryGroup) {
        const bool spansDomains = !group.regroup->primary.isEmpty() || !group.regroup->partnerGroups.isEmpty();
        facts.append(
            ReportFact{"Keying", spansDomains ? "Own. Members in other domains are not in this report" : "Own"});
    } else if (group.regroup) {
        facts.append(
            {"Keying", QString("%1, from %2")
                           .arg(capitalised(nameOf(group.regroup->keying)), group.regroup->preconfiguredGroup.name)});
    }
    facts.append({"Key", group.key ? QString("%1, check value %2, in use since %3")
                                         .arg(group.key->id, group.key->checkValue, timeText(group.key->activates))
                                   : "None"});
    if (group.rotationDue) {
        facts.append({"Next key", timeText(*group.rotationDue)});
    }
    if (group.emergency) {
        facts.append({"Emergency", QString("Since %1, declared by %2: %3")
                                       .arg(timeText(group.emergency->since), group.emergency->declaredBy,
                                            nameOf(group.emergency->mode))});
    }
    return facts;
}

QString keySummary(const api::KeyStates& states, const KeyCounts& counts)
{
    const qsizetype inGroups = counts.members - counts.inNoGroup;
    if (inGroups == 0) {
        return states.group ? "It has no members." : "Nobody is in a group.";
    }
    if (states.group && !states.group->key) {
        return QString("It has no key. Of its %1: %2.").arg(counted(inGroups, "member"), shortfallOf(counts.tally));
    }
    QString confirmed =
        QString(states.group ? "The key is confirmed by %1 of %2." : "Every key is confirmed for %1 of %2.")
            .arg(inGroups - counts.behind)
            .arg(counted(inGroups, "member"));
    if (counts.behind == 0) {
        return confirmed;
    }
    return confirmed +
           (states.group ? " The rest: " + shortfallOf(counts.tally) + u'.' : " What is not confirmed is in bold.");
}

} // namespace

Document documentOf(const api::KeyStates& states)
{
    const KeyCounts counts = countsOf(states);
    Document document{.title = "Key state of " + (states.group ? states.group->name : "the whole site"),
                      .origin = originInWords(states.origin),
                      .summary = keySummary(states, counts)};
    if (states.group) {
        document.facts = factsOf(*states.group);
    } else {
        if (counts.behind > 0) {
            document.facts.append({"Keys not confirmed", shortfallOf(counts.tally)});
        }
        if (counts.inNoGroup > 0) {
            document.facts.append({"In no group", counted(counts.inNoGroup, "further member")});
        }
        document.sections.append(groupSection(counts));
    }
    document.sections.append(memberSection(states, counts));
    return document;
}

sheets::CellTable tableOf(const api::KeyStates& states)
{
    sheets::CellTable table{.headings = {"Member", "MC ID", "Group", "Group ID", "Key ID", "State", "Since", "Reason"}};
    table.rows.reserve(states.rows.size());
    for (const api::KeyStateRow& row : inReadingOrder(states)) {
        const api::GroupRef group = row.group.value_or(api::GroupRef());
        table.rows.append({row.user.name, row.user.id.text(), group.name, group.id.text(), keyIdCell(row.keyId),
                           row.state ? nameOf(*row.state) : QString(), timeCell(row.since), row.reason});
    }
    return table;
}

QJsonObject jsonOf(const api::KeyStates& states)
{
    const KeyCounts counts = countsOf(states);
    QJsonObject json = jsonHead("keys", states.origin);
    json.insert("group",
                states.group ? api::toJson(api::GroupRef{states.group->id, states.group->name}) : QJsonValue());
    json.insert("member_count", counts.members);
    json.insert("tally", api::toJson(counts.tally));
    json.insert("rows", api::toJson(inReadingOrder(states)));
    return json;
}

} // namespace muster::reports
