#include "ui/grid/grid_model.h"

#include "ui/tables/member_model.h"

namespace muster::ui {

GridModel::GridModel(const Session& session, QObject* parent) : UserModel(parent), m_session(session) {}

int GridModel::columnCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(m_groups.size());
}

QVariant GridModel::headerData(int section, Qt::Orientation orientation, int role) const
{
    if (role != Qt::DisplayRole && role != Qt::ToolTipRole) {
        return {};
    }
    if (orientation == Qt::Vertical) {
        const api::UserSummary* user = userAt(section);
        if (user == nullptr) {
            return {};
        }
        return role == Qt::DisplayRole
                   ? user->name
                   : plainToolTip(tr("%1\n%2\nRadio: %3").arg(user->name, user->id.text(), radiosCell(*user).text));
    }
    const api::GroupSummary* group = groupAt(section);
    if (group == nullptr) {
        return {};
    }
    return role == Qt::DisplayRole
               ? group->name
               : plainToolTip(tr("%1\n%2 of %3 hold the current key")
                                  .arg(group->name, QString::number(group->tally[HoldingState::Confirmed]),
                                       QString::number(group->memberCount)));
}

QVariant GridModel::data(const QModelIndex& index, int role) const
{
    return role == Qt::AccessibleTextRole && index.isValid() ? cellAt(index.row(), index.column()).toolTip
                                                             : UserModel::data(index, role);
}

void GridModel::setGroups(const QList<GroupId>& groups)
{
    const int before = columnCount();
    const int after = static_cast<int>(groups.size());
    if (after > before) {
        beginInsertColumns({}, before, after - 1);
        m_groups = groups;
        endInsertColumns();
    } else if (after < before) {
        beginRemoveColumns({}, after, before - 1);
        m_groups = groups;
        endRemoveColumns();
    } else {
        m_groups = groups;
    }
}

void GridModel::setStates(const QList<api::UserKeys>& users)
{
    m_states.clear();
    for (const api::UserKeys& user : users) {
        m_states.insert(user.id, user.keys);
    }
}

Cell GridModel::cellAt(int row, int column) const
{
    const api::UserSummary* user = userAt(row);
    const api::GroupSummary* group = groupAt(column);
    if (user == nullptr || group == nullptr) {
        return {};
    }
    const auto keys = m_states.constFind(user->id);
    if (keys == m_states.cend()) {
        return {.text = tr("…"), .tone = Token::Disabled, .toolTip = tr("Asking the site…")};
    }
    const auto key =
        std::ranges::find_if(*keys, [group](const api::UserKey& each) { return each.group.id == group->id; });
    if (key == keys->end()) {
        return {.toolTip = tr("%1 is not in %2.").arg(user->name, group->name)};
    }
    Cell cell = stateCell(key->state);
    cell.toolTip = key->reason.isEmpty() ? tr("%1 in %2: %3.").arg(user->name, group->name, cell.text)
                                         : tr("%1 in %2: %3. %4.")
                                               .arg(user->name, group->name, cell.text,
                                                    Wording::phrase(Wording::reason(key->reasonCode, key->reason)));
    return cell;
}

} // namespace muster::ui
