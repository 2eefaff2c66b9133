#pragma once

#include "api/call.h"
#include "api/views.h"

namespace muster::api {

/// What a backup holds.
struct BackupView {
    QString domain;
    Instant taken;
    int users = 0;
    int groups = 0;
    qint64 auditRows = 0;

    void fields(auto& field)
    {
        field("domain", domain);
        field("taken", taken);
        field("users", users);
        field("groups", groups);
        field("audit_rows", auditRows);
    }
};

struct BackupReport : FileReport {
    /// Not in a preview.
    std::optional<BackupView> backup;

    void fields(auto& field)
    {
        FileReport::fields(field);
        field("backup", backup);
    }
};

/// The one file in the reply is the backup, which the site has opened again and checked. One of over 1 GiB is refused,
/// and must be fetched in parts.
struct SiteBackup {
    static constexpr Route route{"site.backup", Role::Administrator, Effect::Change};
    using Reply = BackupReport;

    void fields(auto& /*field*/) {}
};

struct BackupTicket : Report {
    /// Known only to the node that gave it. Not in a preview.
    QString ticket;

    void fields(auto& field)
    {
        Report::fields(field);
        field("ticket", ticket);
    }
};

/// Starts a backup that is fetched in parts, and answers at once. The site drops one that is not asked for any more.
struct SiteBackupBegin {
    static constexpr Route route{"site.backup-begin", Role::Administrator, Effect::Change};
    using Reply = BackupTicket;

    void fields(auto& /*field*/) {}
};

struct BackupPartView {
    /// Nothing while the backup is still being made: ask again.
    std::optional<BackupReport> report;
    /// Of the whole backup.
    qint64 size = 0;
    /// With a report there is one, which has the backup's name and its next octets.
    std::vector<PrivateFile> files;

    void fields(auto& field)
    {
        field("report", report);
        field("size", size);
    }
};

/// Waits a moment for the backup to be made.
struct SiteBackupPart {
    static constexpr Route route{"site.backup-part", Role::Administrator, Effect::Query};
    using Reply = BackupPartView;

    QString ticket;
    qint64 offset = 0;

    void fields(auto& field)
    {
        field("ticket", ticket);
        field("offset", offset);
    }
};

/// Lets the site drop its copy.
struct SiteBackupEnd {
    static constexpr Route route{"site.backup-end", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString ticket;
    /// The caller has stored all of it, so it counts as the site's last backup.
    bool saved = false;

    void fields(auto& field)
    {
        field("ticket", ticket);
        field("saved", saved);
    }
};

/// What a restored site does about the radios that its backup knew.
enum class AfterRestore {
    /// The administrator has entered again each lock-out and removal that came after the backup.
    KeepRadios,
    /// No radio that the backup knew is served again.
    EnrolAnew,
};

inline EnumNames namesOf(AfterRestore /*unused*/)
{
    static constexpr std::array names{"keep", "enrol-anew"};
    return names;
}

/// Ends the hold of a restored site, and replaces every key.
struct SiteRelease {
    static constexpr Route route{"site.release", Role::Administrator, Effect::Change};
    using Reply = Report;

    /// Must be given: neither is safe to assume.
    std::optional<AfterRestore> radios;

    void fields(auto& field) { field("radios", radios); }
};

} // namespace muster::api
