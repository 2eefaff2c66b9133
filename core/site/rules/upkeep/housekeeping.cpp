#include "site/rules/upkeep/housekeeping.h"

#include "model/impact.h"
#include "model/membership.h"
#include "site/ledger/log.h"
#include "site/rules/groups/emergencies.h"
#include "site/rules/keys/csks.h"
#include "site/rules/keys/schedule.h"

namespace muster::site {
namespace {

constexpr std::chrono::milliseconds betweenLooks{250};
constexpr std::chrono::seconds afterFailure{10};

} // namespace

Housekeeping::Housekeeping(Ledger& ledger) : m_ledger(ledger), m_opened(ledger.now())
{
    ledger.observe(this, [this](const std::vector<Edit>& edits) {
        const auto mayMakeWork = [](const Edit& edit) {
            const Holding* holding = std::get_if<Holding>(&edit.record());
            const Radio* radio = std::get_if<Radio>(&edit.record());
            return holding != nullptr ? !edit.after || holding->state == HoldingState::Withdrawn ||
                                            holding->state == HoldingState::Unproven
                   : radio != nullptr
                       ? radio->isVoid
                       : !isOneOf<RadioConnection, StartUp, Node, ConsoleSignIn, UserSignIn, PartnerContact>(edit);
        };
        if (edits.empty() || std::ranges::any_of(edits, mayMakeWork) || isAnyEmergencyUndecided(m_ledger.state())) {
            m_due = {};
            m_allKeysDue = edits.empty() ? Instant() : m_allKeysDue;
            m_touched.unite(Impact(m_ledger.state(), edits).shown);
        }
    });
    // The clock is asked, and not a timer set, because the clock may step.
    m_timer.callOnTimeout(this, &Housekeeping::runIfDue);
    m_timer.start(betweenLooks);
    runIfDue();
}

void Housekeeping::runIfDue()
{
    if (const Instant now = m_ledger.now(); now < std::exchange(m_lastLook, now)) {
        m_due = m_allKeysDue = {};
    }
    if (m_ledger.replication().isDatabaseAway() ||
        (m_ledger.now() < m_due && (m_isBehind || !m_ledger.hasCustodyBeenSilent()))) {
        return;
    }
    Instant due;
    const bool done = logFailure("Housekeeping", [&] {
        // Every node does this, and whichever comes second finds nothing due.
        const WriteLock writeLock(m_ledger);
        Change change(m_ledger);
        due = Instant::max();
        for (const auto& [id, group] : change.state().groups()) {
            due = std::min(due, keepSchedule(change, group));
        }
        for (const KeyOwner& id : otherOwnersOfKeys(change.state())) {
            due = std::min(due, keepSchedule(change, *keySettingsOf(change.state(), id)));
        }
        due = std::min(due, keepCsks(change));
        due = std::min(due, watchEmergencies(change, m_opened));
        m_touched.unite(Impact(change.state(), change.edits()).shown);
        const Instant keysDue = change.now() >= m_allKeysDue ? tidyKeys(change, std::nullopt)
                                                             : std::min(m_allKeysDue, tidyKeys(change, m_touched));
        change.commitUnaudited();
        m_ledger.keepCustodyInStep();
        m_touched.clear();
        m_allKeysDue = keysDue;
        due = std::min(due, keysDue);
    });
    m_isBehind = !done;
    m_due = done ? due : m_ledger.now() + afterFailure;
}

} // namespace muster::site
