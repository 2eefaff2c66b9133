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

/// The one file in the reply is the backup, which the site has opened again and checked.
struct SiteBackup {
    static constexpr Route route{"site.backup", Role::Administrator, Effect::Change};
    using Reply = BackupReport;

    void fields(auto& /*field*/) {}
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
