#pragma once

#include "api/requests/regroup_requests.h"
#include "ui/dialogs/commands.h"

namespace muster::ui {

/// Keeps an entry in the Regroup menu for each saved plan, and saves and deletes plans.
class PlanCommands : public Commands {
    Q_OBJECT

public:
    PlanCommands(Session& session, const Actions& actions, QWidget* view);

private:
    struct Entry {
        QString name;
        QString parties;

        bool operator==(const Entry&) const = default;
    };

    void ask();
    void list(const QList<Entry>& plans);
    void start(const QString& plan);
    void askToStart(const QString& plan);
    void save();
    Dialog* remove() const;

    QMenu* m_menu;
    QAction* m_delete;
    Refresher m_refresher;
    QList<Entry> m_plans;
    QList<QAction*> m_entries;
};

} // namespace muster::ui
