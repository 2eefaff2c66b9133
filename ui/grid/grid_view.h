#pragma once

#include "ui/members/user_model.h"
#include "ui/session/session.h"

#include <QTableView>

namespace muster::ui {

/// Members against groups and regroups. It knows the states of only those rows that it was last given.
class GridModel : public UserModel {
    Q_OBJECT

public:
    GridModel(const Session& session, QObject* parent);

    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    QVariant data(const QModelIndex& index, int role) const override;

    const QList<GroupId>& groups() const { return m_groups; }
    /// Null if it has just gone.
    const api::GroupSummary* groupAt(int column) const { return m_session.group(m_groups.value(column)); }
    void setGroups(const QList<GroupId>& groups);
    void setStates(const QList<api::UserKeys>& users);

protected:
    /// Its tooltip is a whole sentence.
    Cell cellAt(int row, int column) const override;

private:
    const Session& m_session;
    QList<GroupId> m_groups;
    QHash<UserId, QList<api::UserKey>> m_states;
};

/// Draws the grid. The names of members and of groups stay in place while it scrolls.
class GridView : public QTableView {
    Q_OBJECT

public:
    GridView(const Theme& theme, GridModel* model);

    /// MC IDs.
    QStringList usersInView() const;
    /// Not valid if there is none.
    QModelIndex selectedCell() const { return selectedIndexes().value(0); }
    /// What it says while it has no cells.
    void setEmptyText(const QString& text);
    /// After a change that the model has no signal for.
    void redraw();

signals:
    void rowsInViewChanged();

protected:
    void focusInEvent(QFocusEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    const Theme& m_theme;
    GridModel* m_model;
    QString m_emptyText;
};

} // namespace muster::ui
