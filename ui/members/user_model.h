#pragma once

#include "api/requests/user_requests.h"
#include "api/views.h"
#include "platform/mailbox.h"
#include "platform/threads.h"
#include "ui/tables/keyed_model.h"

#include <QHash>
#include <QSet>

namespace muster::ui {

/// A fingerprint of which groups there are, their names and their sizes. Key states do not move it, so a list of
/// groups need not be sorted again while confirmations stream in.
inline std::size_t rollOf(const QHash<GroupId, api::GroupSummary>& groups)
{
    std::size_t roll = 0;
    for (const api::GroupSummary& group : groups) {
        roll += qHashMulti(0, group.id, group.name, group.memberCount, int{group.preconfigured});
    }
    return roll;
}

/// The site's users. They can be tens of thousands, so it sorts and filters them on a thread of its own, and the rows
/// follow a moment after each call.
class UserModel : public KeyedModel {
    Q_OBJECT

public:
    enum Column { Name, Id, Groups, Radios };

    explicit UserModel(QObject* parent);

    /// By name, as the site lists them.
    void setUsers(const QList<api::UserSummary>& users);
    void setFilter(const QString& text);
    /// A group's name, or empty for everybody.
    void setGroupFilter(const QString& name);
    /// MC IDs, or nothing for everybody.
    void setOnly(const std::optional<QSet<QString>>& ids);
    void sort(int column, Qt::SortOrder order) override;

    /// Null if there is none. Good until `arranged`.
    const api::UserSummary* userAt(int row) const;
    static Cell radiosCell(const api::UserSummary& user);

protected:
    Cell cellAt(int row, int column) const override;

private:
    struct Question {
        QList<api::UserSummary> users;
        QString filter;
        QString group;
        std::optional<QSet<QString>> only;
        int column = Name;
        Qt::SortOrder order = Qt::AscendingOrder;

        bool admits(const api::UserSummary& user) const;
    };

    struct Rows {
        QList<api::UserSummary> users;
        QStringList keys;
        QHash<QString, qsizetype> places;
    };

    static Cell cellOf(const api::UserSummary& user, int column);
    static Rows rowsFor(const Question& question);
    void rearrange();

    Question m_question;
    Rows m_rows;
    platform::Mailbox m_mailbox;
    /// Declared last, so that its thread stops before the other members are destroyed.
    platform::Pool m_sorter{"sorting", 1};
};

} // namespace muster::ui
