#pragma once

#include "ui/session/session.h"

#include <QListView>

namespace muster::ui {

/// The board's left side: every regroup and group with its bar of key states. Unless it is empty, it has a selection.
class GroupListView : public QListView {
    Q_OBJECT

public:
    explicit GroupListView(const Session& session);

    /// Null if the list is empty, or several are selected.
    GroupId chosen() const { return m_selected.size() == 1 ? m_selected.first() : GroupId(); }
    /// From top to bottom.
    const QList<GroupId>& selected() const { return m_selected; }
    /// Selects it now, or as soon as the site reports it.
    void choose(const GroupId& id);

signals:
    void chosenChanged();

private:
    struct Row;
    class Model;
    class Delegate;

    void rebuild();
    QList<GroupId> readSelection() const;
    void settle();

    const Session& m_session;
    Model* m_model;
    QList<GroupId> m_order;
    QList<GroupId> m_selected;
    GroupId m_wanted;
};

} // namespace muster::ui
