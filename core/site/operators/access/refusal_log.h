#pragma once

#include "site/ledger/ledger.h"
#include "site/operators/access/caller.h"

namespace muster::site {

/// Puts refusals in the audit log, but only so many an hour; of the rest it records the number. Each operator who is
/// signed in has an allowance, and all who are not share one. So nobody can fill the disk, and a stranger cannot drown
/// out what an operator tried.
class RefusalLog {
public:
    static constexpr const char* action = "operator.refused";
    static constexpr int mostInAnHour = 30;

    explicit RefusalLog(Ledger& ledger) : m_ledger(ledger) {}
    ~RefusalLog();
    RefusalLog(const RefusalLog&) = delete;
    RefusalLog& operator=(const RefusalLog&) = delete;

    void record(const Caller& caller, const QString& request, const QString& why);
    /// For a caller who has not shown who it is.
    void recordStranger(const Workstation& workstation, const QString& request, const QString& why);
    /// Records the numbers of the hours that are over.
    void closeHours();

private:
    struct Hour {
        Instant began;
        qint64 refusals = 0;
    };

    void close(const QString& name, const Hour& hour);
    void write(const Caller& caller, const QString& request, const QString& detail);

    Ledger& m_ledger;
    std::map<QString, Hour> m_hours;
};

/// Whom the audit log names for a caller who has not shown who it is. No operator can have this name.
inline constexpr const char* strangerName = "unknown";

} // namespace muster::site
