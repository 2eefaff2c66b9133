#pragma once

#include "model/site_state.h"
#include "store/custody_log.h"

namespace muster::site {

/// From when until when a group or regroup existed, in entries of the custody record.
struct Lifetime {
    qint64 first = 0;
    /// The entry that ended or deleted it.
    std::optional<qint64> end;
    /// The last that it had.
    QString name;

    bool includes(qint64 entry) const { return first <= entry && (!end || entry < *end); }
};

/// Reads groups and keys of the past from the custody record. A moment is the number of an entry.
class Past {
public:
    explicit Past(const store::CustodyLog& log) : m_log(log) {}

    /// When the record began, if the site had users before then.
    std::optional<Instant> beginningAfterGaps() const;

    /// The last group or regroup that was given that name by then; null if there was none.
    GroupId groupNamed(const QString& name, qint64 entry = store::CustodyLog::newest) const;
    /// For each of the first few names that start so: the last group or regroup that was given it, and the name.
    QList<std::pair<GroupId, QString>> groupsNamedLike(const QString& start, int limit) const;
    /// Oldest first. An ID may be used again once it is free.
    QList<Lifetime> lifetimesOf(const GroupId& id) const;

    /// The name that it has in `state`, or else the last that it had.
    QString nameOf(const SiteState& state, const KeyOwner& owner) const;

    /// Every key that the owner has had, each as it was last, oldest first.
    QList<Key> keysOf(const KeyOwner& owner) const;
    /// The newest key with that ID, as it was last.
    std::optional<Key> keyWithId(quint32 id) const;

    /// As much of the site as it takes to work out the group's or regroup's status at `time`, which `entry` was the
    /// last before.
    SiteState siteAround(const GroupId& id, qint64 entry, Instant time) const;

private:
    const store::CustodyLog& m_log;
};

} // namespace muster::site
