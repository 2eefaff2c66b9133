#pragma once

#include "api/requests/site_requests.h"
#include "site/ledger/ledger.h"

#include <QDeadlineTimer>

namespace muster::site {

/// Keeps the list of problems up to date, since most come and go with no change to the site.
class ProblemWatch : public QObject {
public:
    /// `isBehind` is that of `Housekeeping`. `onChange` is called whenever the list differs from the last.
    ProblemWatch(Ledger& ledger, std::function<bool()> isBehind, std::function<void()> onChange);

    /// Looks anew.
    QList<api::Problem> review();
    /// For frequent use: as of the last change to the site, and otherwise at most a second old.
    QList<api::Problem> known() { return m_isOutdated ? review() : m_problems; }
    /// An idle site learns only by trying whether it can save. It tries at most once in ten seconds.
    void trySavingIfDue();

private:
    Ledger& m_ledger;
    std::function<bool()> m_isBehind;
    std::function<void()> m_onChange;
    QList<api::Problem> m_problems;
    bool m_isOutdated = true;
    QDeadlineTimer m_nextTry;
    QTimer m_timer;
};

} // namespace muster::site
