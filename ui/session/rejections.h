#pragma once

#include "api/site_requests.h"
#include "ui/session/refresher.h"

namespace muster::ui {

/// Tells the members who are rejected because they are locked out, as they should be, from those who need a person.
/// The board counts both as one, so it asks about each group that has any.
class Rejections : public QObject {
    Q_OBJECT

public:
    explicit Rejections(api::Client& client);

    void takeBoard(const api::BoardView& board, bool usersChanged);
    /// The group's tally, with those who are locked out as `withdrawn`.
    Tally tallyOf(const api::GroupSummary& group) const;
    int lockedOutIn(const GroupId& group) const { return m_counts.value(group).lockedOut; }

signals:
    void changed();

private:
    struct Count {
        /// By the board, when the question was put.
        int rejected = 0;
        int lockedOut = 0;
        int others = 0;
    };

    void ask();
    void count(const GroupId& group, const Outcome<api::GroupStatus>& status);

    Refresher m_refresher;
    QHash<GroupId, Count> m_counts;
    QSet<GroupId> m_due;
};

} // namespace muster::ui
