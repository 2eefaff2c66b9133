#pragma once

#include "ui/session/session.h"
#include "ui/tables/table.h"
#include "ui/widgets/label.h"

#include <QLineEdit>

namespace muster::ui {

/// Groups and members to tick. Typing narrows the list, and Enter then ticks the highlighted row.
class Picker : public QWidget {
    Q_OBJECT

public:
    struct Choice {
        QString id;
        QString name;
        QString note;
        bool isGroup = false;
        /// If this choice cannot be ticked, its note says why.
        bool available = true;
    };

    enum class Ticks { Many, One };

    Picker(const Theme& theme, const QString& placeholder, Ticks ticks = Ticks::Many);

    /// The groups for which `offer` holds, by name, the preconfigured ones last.
    static QList<Choice> groupsOf(const Session& session, const std::function<bool(const api::GroupSummary&)>& offer);
    static QList<Choice> usersOf(const Session& session, const std::function<bool(const api::UserSummary&)>& offer);
    /// Every group, also those that partners share, and every member. A group that is in a regroup is not to be had.
    static QList<Choice> partiesOf(const Session& session);

    /// Of `ticked`, those that are offered start with a tick.
    void setChoices(const QList<Choice>& choices, const QStringList& ticked = {});
    /// MC IDs, in the order in which they were ticked.
    QStringList groups() const { return tickedIds(true); }
    QStringList users() const { return tickedIds(false); }
    bool isEmpty() const;

signals:
    void changed();

protected:
    void showEvent(QShowEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    class Model;

    QStringList tickedIds(bool ofGroups) const;
    void narrow(const QString& text);
    void toggle(int place);
    void scrollToTicked();
    void announce();
    bool keyInFilter(const QKeyEvent& key);
    bool keyInTable(QKeyEvent& key);

    Ticks m_ticks;
    Model* m_model;
    QLineEdit* m_filter;
    Table* m_table;
    Label* m_chosen;
};

} // namespace muster::ui
