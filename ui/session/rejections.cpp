#include "ui/session/rejections.h"

#include "api/group_requests.h"

namespace muster::ui {

Rejections::Rejections(api::Client& client) : m_refresher(client, [this] { ask(); }) {}

void Rejections::takeBoard(const api::BoardView& board, bool usersChanged)
{
    for (const GroupId& id : board.removed) {
        m_counts.remove(id);
    }
    for (const api::GroupSummary& group : board.groups) {
        const int rejected = group.tally[HoldingState::Rejected];
        if (rejected == 0) {
            m_counts.remove(group.id);
        } else if (std::exchange(m_counts[group.id].rejected, rejected) != rejected || usersChanged) {
            m_due.insert(group.id);
        }
    }
    m_refresher.refresh();
}

Tally Rejections::tallyOf(const api::GroupSummary& group) const
{
    Tally tally = group.tally;
    const int expected = std::max(tally[HoldingState::Rejected] - m_counts.value(group.id).others, 0);
    tally[HoldingState::Rejected] -= expected;
    tally[HoldingState::Withdrawn] += expected;
    return tally;
}

void Rejections::ask()
{
    if (m_due.isEmpty()) {
        return;
    }
    const GroupId group = *m_due.cbegin();
    m_due.remove(group);
    m_refresher.request(api::GroupStatusRequest{group.text()}, [this, group](const Outcome<api::GroupStatus>& status) {
        count(group, status);
        m_refresher.refresh();
    });
}

void Rejections::count(const GroupId& group, const Outcome<api::GroupStatus>& status)
{
    const auto found = m_counts.find(group);
    if (found == m_counts.end()) {
        return;
    }
    // With no answer, every rejection needs a person.
    found->lockedOut =
        status.ok() ? static_cast<int>(std::ranges::count(status.value().members, true, &api::MemberStatus::lockedOut))
                    : 0;
    found->others = (status.ok() ? status.value().tally[HoldingState::Rejected] : found->rejected) - found->lockedOut;
    emit changed();
}

} // namespace muster::ui
