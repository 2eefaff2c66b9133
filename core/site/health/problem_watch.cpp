#include "site/health/problem_watch.h"

#include "site/health/problems.h"
#include "site/ledger/log.h"

namespace muster::site {
namespace {

constexpr std::chrono::seconds betweenLooksAtProblems{1};
constexpr std::chrono::seconds betweenTriesAtSaving{10};

} // namespace

ProblemWatch::ProblemWatch(Ledger& ledger, std::function<bool()> isBehind, std::function<void()> onChange)
    : m_ledger(ledger), m_isBehind(std::move(isBehind)), m_onChange(std::move(onChange))
{
    ledger.observe(this, [this](const std::vector<Edit>& edits) {
        m_isOutdated = m_isOutdated || edits.empty() ||
                       std::ranges::any_of(edits, isOneOf<Alarm, Policy, Node, PartnerContact, Setting>);
    });
    m_timer.callOnTimeout(this, [this] {
        if (m_ledger.saveFailure()) {
            trySavingIfDue();
        }
        logFailure("Looking for problems", [this] { review(); });
    });
    m_timer.start(betweenLooksAtProblems);
}

QList<api::Problem> ProblemWatch::review()
{
    const QList<api::Problem> found = findProblems(m_ledger, m_isBehind());
    m_isOutdated = false;
    if (std::exchange(m_problems, found) != found) {
        m_onChange();
    }
    return m_problems;
}

void ProblemWatch::trySavingIfDue()
{
    if (m_nextTry.hasExpired() && !m_ledger.replication().isDatabaseAway()) {
        m_ledger.trySaving();
        // From the end of the try, which may have waited long for a standby.
        m_nextTry.setRemainingTime(betweenTriesAtSaving);
    }
}

} // namespace muster::site
