#include "site/ledger/key_custody.h"

#include "site/ledger/custody_rows.h"

#include <unordered_map>

namespace muster::site {

KeyCustody::KeyCustody(const store::CustodyLog& log, KeyNumber key,
                       const std::function<bool(std::string_view)>& isWanted)
{
    const store::CustodyRows rows = log.read(custody::holdersOf(key));
    m_rowsRead = std::ssize(rows.versions());
    for (const store::CustodyRow& row : rows.versions()) {
        if (row.value.empty() || (isWanted && !isWanted(row.name))) {
            continue;
        }
        if (row.name.starts_with('h')) {
            take(custody::recordIn<Holding>(row.value), row.entry);
        } else if (row.name.starts_with('e')) {
            take(custody::recordIn<Export>(row.value), row.entry);
        } else if (row.name.starts_with('r')) {
            take(custody::recordIn<Relay>(row.value), row.entry);
        } else {
            m_hasGaps = true;
        }
    }
}

KeyCustody::KeyCustody(const SiteState& state, KeyNumber key)
{
    for (const auto& [radio, holding] : state.holdingsOf(key)) {
        take(holding, 0);
        const User& user = *state.user(state.radio(radio)->user);
        m_holders.last().user = {user.id, user.name};
    }
}

void KeyCustody::take(const Holding& holding, qint64 entry)
{
    if (!m_placeOfRadio.contains(holding.radio)) {
        m_placeOfRadio.insert(holding.radio, m_holders.size());
        // The first entry has holdings in any state. Later ones start as sent, unless the key went out in an export.
        const bool wasSent = entry <= 1 || holding.state != HoldingState::Withdrawing;
        m_holders.append({{.radio = static_cast<int>(holding.radio.value),
                           .how = wasSent ? api::HeldBy::Sent : api::HeldBy::Exported,
                           .sent = wasSent ? std::optional(holding.firstSent) : std::nullopt},
                          entry});
    }
    Holder& holder = m_holders[m_placeOfRadio[holding.radio]];
    holder.state = holding.state;
    holder.dropped = holding.state == HoldingState::Withdrawn ? std::optional(holding.since) : std::nullopt;
    if (holding.state == HoldingState::Sent && !holder.sent) {
        holder.how = api::HeldBy::Sent;
        holder.sent = holding.since;
    }
    if (holding.state >= HoldingState::Acknowledged && !holder.answered) {
        holder.answered = holding.since;
    }
    if (holding.state == HoldingState::Confirmed && !holder.confirmed) {
        holder.confirmed = holding.since;
    }
}

void KeyCustody::take(const Export& made, qint64 entry)
{
    m_holders.append({{.user = api::UserRef{made.user}, .how = api::HeldBy::Exported, .sent = made.time}, entry});
}

void KeyCustody::take(const Relay& relay, qint64 entry)
{
    if (!m_placeOfRelay.contains(relay.group)) {
        m_placeOfRelay.insert(relay.group, m_holders.size());
        const api::UserRef group{UserId::stored(relay.group.text()), relay.title()};
        m_holders.append({{.user = group, .how = api::HeldBy::Relayed, .sent = relay.since}, entry});
    }
    m_holders[m_placeOfRelay[relay.group]].state = relay.state;
}

void KeyCustody::addNames(const store::CustodyLog& log)
{
    if (m_holders.isEmpty() || m_holders.last().entry == 0) {
        return;
    }
    const store::CustodyRows rows = log.read(custody::users, m_holders.last().entry, m_holders.first().entry);
    std::unordered_map<std::string_view, std::string_view> known(rows.versions().size());
    const auto valueOf = [&known](const std::string& name) {
        const auto found = known.find(name);
        return found != known.end() ? found->second : std::string_view();
    };
    auto next = rows.versions().begin();
    for (Holder& holder : m_holders) {
        for (; next != rows.versions().end() && next->entry <= holder.entry; ++next) {
            if (!next->value.empty()) {
                known[next->name] = next->value;
            }
        }
        if (holder.how != api::HeldBy::Relayed) {
            const std::string id =
                holder.radio ? std::string(valueOf('r' + std::to_string(*holder.radio))) : holder.user->id.utf8();
            const User user = custody::recordIn<User>(valueOf('u' + id));
            holder.user = {user.id, user.name};
        }
    }
}

} // namespace muster::site
