#pragma once

#include "base/attempt.h"
#include "site/rules/upkeep/backup.h"

#include <map>

namespace muster::site {

/// The backups that callers are fetching in parts, each under a random ticket. One that nobody has asked for in two
/// minutes is dropped with its scratch folder. It belongs to the site's thread.
class OutgoingBackups {
public:
    /// Gets nothing while the backup is being made.
    using Callback = std::function<void(const std::optional<Outcome<MadeBackup>>&)>;

    explicit OutgoingBackups(const Ledger& ledger);

    /// Returns the ticket. Throws `Throttled`, since each takes room on the site's disk.
    QString begin();
    bool has(const QString& ticket) const { return m_backups.contains(ticket); }
    /// Does nothing for a ticket that has been dropped.
    void complete(const QString& ticket, const Outcome<MadeBackup>& made);
    /// Calls back once the backup is made or has failed, or else within two seconds. Throws `NotFound`.
    void await(const QString& ticket, Callback callback);
    /// Null unless it has been made. Throws `NotFound`.
    const MadeBackup* made(const QString& ticket);
    void drop(const QString& ticket);

private:
    struct Outgoing {
        Instant lastAsked;
        std::optional<Outcome<MadeBackup>> made;
        std::vector<Callback> waiting;

        void answer();
    };

    Outgoing& find(const QString& ticket);
    void look();

    const Ledger& m_ledger;
    std::map<QString, Outgoing> m_backups;
    QTimer m_timer;
};

} // namespace muster::site
