#pragma once

#include "model/ids.h"

#include <QWidget>

namespace muster::ui {

/// What the menus and buttons act on.
struct Subject {
    /// A group or a regroup, or null.
    GroupId group;
    /// MC IDs.
    QStringList users;
    /// MC IDs, if several groups are selected. `group` is then null.
    QStringList groups;
};

/// What one of the window's tabs shows.
class Page : public QWidget {
    Q_OBJECT

public:
    virtual Subject subject() const { return {}; }
    virtual void focusFilter() = 0;

signals:
    void subjectChanged();
};

} // namespace muster::ui
