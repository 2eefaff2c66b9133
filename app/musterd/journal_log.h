#pragma once

#include "api/client/client.h"
#include "api/requests/site_requests.h"

namespace muster::app {

/// From now on, log messages go to standard error as one line each, with no control characters. Under systemd a line
/// starts with its syslog priority, and elsewhere with the time.
void logForJournal();

/// Copies the audit log to that log, as lines of JSON, whoever wrote its rows and when. A file in the site's folder
/// says how far it has got. It is a client of the site, so a slow reader of the log holds up no radio.
class AuditJournal {
public:
    AuditJournal(api::Client& site, const QString& folder);

    /// Logs some of the rows that are new, and returns how long to wait before the next call. A failure is only logged.
    std::chrono::milliseconds logNewRows();

private:
    qsizetype logBatch();
    void stepBackIfRowsAreGone();

    api::Client& m_site;
    QString m_positionFile;
    /// Only the number, time and link of the last row that was logged.
    api::AuditRow m_last;
    bool m_isPositionChecked = false;
    bool m_isFailing = false;
};

} // namespace muster::app
