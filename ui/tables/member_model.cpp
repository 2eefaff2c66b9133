#include "ui/tables/member_model.h"

namespace muster::ui {
namespace {

Cell checkCell(CheckResult result)
{
    const QString text = Wording::check(result);
    switch (result) {
    case CheckResult::Failed: return {text, Face::Body, Token::Danger, Mark::Cross};
    case CheckResult::Waiting: return {text, Face::Body, Token::Accent, Mark::Clock};
    case CheckResult::Passed: return {text, Face::Body, Token::Good, Mark::Tick};
    case CheckResult::Unchecked: break;
    }
    return {text, Face::Body, Token::Muted, Mark::Dash};
}

Cell rightsCell(const api::MemberStatus& member)
{
    if (member.receiveOnly) {
        return {MemberModel::tr("Receive only")};
    }
    return member.priority != 0 ? Cell{MemberModel::tr("Priority %1").arg(member.priority)}
                                : Cell{MemberModel::tr("May talk"), Face::Body, Token::Muted};
}

} // namespace

Cell stateCell(HoldingState state)
{
    return {Wording::state(state), Face::Body, toneOf(state), markOf(state)};
}

Cell affiliationCell(bool isAffiliated)
{
    return isAffiliated ? Cell{MemberModel::tr("Yes")} : Cell{MemberModel::tr("No"), Face::Body, Token::Muted};
}

MemberModel::MemberModel(const Clock& clock, QObject* parent)
    : RecordModel({tr("Member"), tr("MC ID"), tr("Through"), tr("Rights"), tr("Affiliated"), tr("Key state"),
                   tr("Radio check"), tr("Since"), tr("Why")},
                  parent),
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
    case Rights: return rightsCell(member);
    case Affiliated: return affiliationCell(member.affiliated);
    case State: return stateCell(member.state);
    case Check: return member.check ? checkCell(*member.check) : Cell();
    case Since: return {Wording::moment(member.since, m_clock.now()), Face::Mono, Token::Muted};
    default: return {whyOf(member), Face::Body, Token::Muted};
    }
}

// What keeps a member from the key, or off line, also keeps it from being checked.
QString MemberModel::whyOf(const api::MemberStatus& member) const
{
    const bool isCheckAlone =
        !member.checkReason.isEmpty() && member.state >= HoldingState::Sent && !member.offlineSince;
    return isCheckAlone ? Wording::phrase(Wording::reason(member.checkReasonCode, member.checkReason))
                        : Wording::why(member, m_clock.now());
}

bool MemberModel::isShown(const api::MemberStatus& member) const
{
    return (!m_state || member.state == *m_state) &&
           (matches(member.name) || matches(member.id.text()) || matches(member.through));
}

bool MemberModel::isBefore(const api::MemberStatus& a, const api::MemberStatus& b, int column) const
{
    switch (column) {
    case State:
        if (a.state != b.state) {
            return a.state < b.state;
        }
        [[fallthrough]];
    case Check: return a.check != b.check ? a.check < b.check : comesBefore(a.name, b.name);
    case Since: return a.since < b.since;
    case Why: return a.reason < b.reason;
    default: return RecordModel::isBefore(a, b, column);
    }
}

} // namespace muster::ui
