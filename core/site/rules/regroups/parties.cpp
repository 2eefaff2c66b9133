#include "site/rules/regroups/parties.h"

#include "site/ledger/lookup.h"

namespace muster::site {

Keying Parties::keying(std::optional<Keying> wanted) const
{
    if (partnerGroups.isEmpty()) {
        return wanted.value_or(Keying::Seeded);
    }
    if (wanted.value_or(Keying::TemporaryGroup) != Keying::TemporaryGroup) {
        fail(ErrorCode::InvalidValue,
             QString("%1 is a group of %2, and only a regroup with its own key can span domains.")
                 .arg(partnerGroups.first().name, partnerGroups.first().partner),
             "Make one with own keying.");
    }
    return Keying::TemporaryGroup;
}

QString Parties::text(const SiteState& state) const
{
    QStringList names = namesOf(state, groups);
    for (const PartnerGroup& group : partnerGroups) {
        names.append(group.title());
    }
    return listed(names + namesOf(state, users));
}

Parties findParties(const Ledger& ledger, QStringList groups, QStringList users, const QStringList& either)
{
    for (const QString& text : either) {
        const bool isUser = userCalled(ledger, text) != nullptr;
        const bool isGroup =
            !groupCalled(ledger, text).isNull() || (!isUser && partnerGroupCalled(ledger.state(), text));
        if (isGroup == isUser) {
            fail(
                isGroup ? ErrorCode::Conflict : ErrorCode::NotFound,
                QString(isGroup ? "%1 is both a group and a user." : "There is no group or user %1.").arg(quoted(text)),
                isGroup ? "Give the MC ID." : "Check the spelling.");
        }
        (isGroup ? groups : users).append(text);
    }
    Parties parties{.users = findUsers(ledger, users)};
    for (const QString& text : std::as_const(groups)) {
        const std::optional<PartnerGroup> abroad =
            groupCalled(ledger, text).isNull() ? partnerGroupCalled(ledger.state(), text) : std::nullopt;
        if (abroad && !parties.partnerGroups.contains(*abroad)) {
            parties.partnerGroups.append(*abroad);
        } else if (!abroad && !parties.groups.contains(findGroup(ledger, text).id)) {
            parties.groups.append(findGroup(ledger, text).id);
        }
    }
    if (parties.isEmpty()) {
        fail(ErrorCode::InvalidValue, "No group or user was named.", "Name at least one.");
    }
    return parties;
}

} // namespace muster::site
