#include "ui/tables/keyed_model.h"

#include "ui/theme/wording.h"

namespace muster::ui {

KeyedModel::KeyedModel(QStringList headings, QObject* parent)
    : QAbstractTableModel(parent), m_headings(std::move(headings))
{
}

int KeyedModel::rowCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(m_keys.size());
}

int KeyedModel::columnCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(m_headings.size());
}

QVariant KeyedModel::headerData(int section, Qt::Orientation orientation, int role) const
{
    return orientation == Qt::Horizontal && role == Qt::DisplayRole ? m_headings.value(section) : QVariant();
}

QVariant KeyedModel::data(const QModelIndex& index, int role) const
{
    if (!index.isValid()) {
        return {};
    }
    switch (role) {
    case cellRole: return QVariant::fromValue(cellAt(index.row(), index.column()));
    case Qt::DisplayRole: return cellAt(index.row(), index.column()).text;
    case Qt::ToolTipRole: {
        const Cell cell = cellAt(index.row(), index.column());
        return plainToolTip(cell.toolTip.isEmpty() ? cell.text : cell.toolTip);
    }
    default: return {};
    }
}

void KeyedModel::arrange(const QStringList& keys)
{
    if (keys != m_keys) {
        move(keys);
    }
    if (!m_keys.isEmpty()) {
        emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
    }
    emit arranged();
}

// However scattered the change, views hear of it in three steps: the table grows at its end, its rows change places,
// and it shrinks at its end. A row that goes takes its selection with it, so that no neighbour inherits it.
void KeyedModel::move(const QStringList& keys)
{
    const int wanted = static_cast<int>(keys.size());
    if (wanted > rowCount()) {
        beginInsertRows({}, rowCount(), wanted - 1);
        m_keys.resize(wanted);
        endInsertRows();
    }

    emit layoutAboutToBeChanged();
    const QModelIndexList before = persistentIndexList();
    QHash<QString, int> places;
    for (const QModelIndex& held : before) {
        places.insert(m_keys[held.row()], -1);
    }
    for (int place = 0; place < wanted; ++place) {
        if (const auto found = places.find(keys[place]); found != places.end()) {
            *found = place;
        }
    }
    QModelIndexList after;
    for (const QModelIndex& held : before) {
        after.append(index(places.value(m_keys[held.row()]), held.column()));
    }
    std::ranges::copy(keys, m_keys.begin());
    changePersistentIndexList(before, after);
    emit layoutChanged();

    if (wanted < rowCount()) {
        beginRemoveRows({}, wanted, rowCount() - 1);
        m_keys.resize(wanted);
        endRemoveRows();
    }
}

} // namespace muster::ui
