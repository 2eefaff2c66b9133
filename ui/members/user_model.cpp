#include "ui/members/user_model.h"

namespace muster::ui {

UserModel::UserModel(QObject* parent) : RecordModel({tr("Member"), tr("MC ID"), tr("Groups"), tr("Radio")}, parent) {}

void UserModel::setGroupFilter(const QString& name)
{
    if (std::exchange(m_group, name) != name) {
        refilter();
    }
}

Cell UserModel::cellOf(const api::UserSummary& user, int column) const
{
    switch (column) {
    case Name: return {user.name, Face::Medium};
    case Id: return {user.id.text(), Face::Mono, Token::Muted};
    case Groups: return {user.groups.join(tr(", "))};
    default: return radiosCell(user);
    }
}

Cell UserModel::radiosCell(const api::UserSummary& user)
{
    if (user.lockedOut) {
        return {tr("Locked out"), Face::Body, Token::Danger, Mark::Cross};
    }
    if (user.radiosEnrolled == 0) {
        return {tr("None"), Face::Body, Token::Muted, Mark::Dash};
    }
    if (user.radiosOnline == 0) {
        return {tr("Offline"), Face::Body, Token::Warning, Mark::Ring};
    }
    if (user.radiosOnline < user.radiosEnrolled) {
        return {tr("%1 of %2 online").arg(user.radiosOnline).arg(user.radiosEnrolled), Face::Body, Token::Warning,
                Mark::Half};
    }
    return {tr("Online"), Face::Body, Token::Good, Mark::Dot};
}

bool UserModel::isShown(const api::UserSummary& user) const
{
    return (m_group.isEmpty() || user.groups.contains(m_group)) &&
           (matches(user.name) || matches(user.id.text()) || matches(user.groups));
}

} // namespace muster::ui
