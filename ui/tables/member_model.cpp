#include "ui/tables/member_model.h"

namespace muster::ui {

Cell stateCell(HoldingState state)
{
    return {Wording::state(state), Face::Body, toneOf(state), markOf(state)};
}

MemberModel::MemberModel(const Clock& clock, QObject* parent)
    : RecordModel({tr("Member"), tr("MC ID"), tr("Through"), tr("Key state"), tr("Since"), tr("Why")}, parent),
      m_clock(clock)
{
}

void MemberModel::setStateFilter(std::optional<HoldingState> state)
{
    m_state = state;
    refilter();
}

Cell MemberModel::cellOf(const api::MemberStatus& member, int column) const
{
    switch (column) {
    case Name: return {member.name, Face::Medium};
    case Id: return {member.id.text(), Face::Mono, Token::Muted};
    case Through: return {member.through.join(tr(", "))};
    case State: return stateCell(member.state);
    case Since: return {Wording::moment(member.since, m_clock.now()), Face::Mono, Token::Muted};
    default: return {Wording::why(member, m_clock.now()), Face::Body, Token::Muted};
    }
}

bool MemberModel::isShown(const api::MemberStatus& member) const
{
    return (!m_state || member.state == *m_state) &&
           (matches(member.name) || matches(member.id.text()) || matches(member.through));
}

bool MemberModel::isBefore(const api::MemberStatus& a, const api::MemberStatus& b, int column) const
{
    switch (column) {
    case State: return a.state != b.state ? a.state < b.state : comesBefore(a.name, b.name);
    case Since: return a.since < b.since;
    case Why: return a.reason < b.reason;
    default: return RecordModel::isBefore(a, b, column);
    }
}

} // namespace muster::ui
