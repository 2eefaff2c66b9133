#include "site/ledger/custody_writer.h"

#include "site/ledger/custody_rows.h"

namespace muster::site {

bool CustodyWriter::isDue(const store::CustodyLog& log, const SiteState& state, Instant now)
{
    if (!m_isInStep && log.lastNumber() > 0 && custody::whoIsOnline(state).count == 0) {
        const store::CustodyRows online = log.read(custody::online);
        m_isInStep = online.latest().empty();
    }
    return !m_isInStep || hasBeenSilent(state, now);
}

qint64 CustodyWriter::write(store::CustodyLog& log, const SiteState& state,
                            std::initializer_list<const std::vector<Edit>*> edits, Instant now)
{
    std::vector<store::CustodyEntry> entries;
    if (!m_isInStep && log.lastNumber() == 0) {
        entries.push_back(custody::firstEntry(state, now));
    } else {
        for (const std::vector<Edit>* some : edits) {
            custody::addEntries(entries, state, *some);
        }
        if (!m_isInStep) {
            entries.push_back({now, {{custody::online, custody::whoIsOnline(state)}}});
        } else if (entries.empty() && hasBeenSilent(state, now)) {
            entries.push_back({now});
        }
    }
    m_lastWritten = entries.empty() ? m_lastSaved : entries.back().time;
    const qint64 added = std::ssize(entries);
    log.append(std::move(entries));
    return added;
}

void CustodyWriter::noteSaved()
{
    m_isInStep = true;
    m_lastSaved = m_lastWritten;
}

bool CustodyWriter::hasBeenSilent(const SiteState& state, Instant now) const
{
    return !state.presence().isEmpty() && abs(now - m_lastSaved) >= custody::longestSilence - std::chrono::minutes(1);
}

} // namespace muster::site
