#pragma once

#include "ui/session/session.h"

#include <QListView>

namespace muster::ui {

/// The board's left side: every regroup and group with its readiness bar. One is selected whenever there is any.
class GroupList : public QListView {
    Q_OBJECT

public:
    explicit GroupList(const Session& session);

    /// Null if the list is empty.
    const GroupId& chosen() const { return m_chosen; }
    /// Selects it now, or as soon as the site reports it.
    void choose(const GroupId& id);
    /// Lists only what has this in its name, its ID or its key's ID.
    void setFilter(const QString& text);

signals:
    void chosenChanged();

private:
    struct Row;
    class Model;
    class Delegate;

    void rebuild();
    void settle();

    const Session& m_session;
    Model* m_model;
    QString m_filter;
    GroupId m_chosen;
    GroupId m_wanted;
};

} // namespace muster::ui
