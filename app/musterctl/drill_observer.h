#pragma once

#include "api/client.h"
#include "api/views.h"
#include "radio/fleet.h"

#include <stop_token>

namespace muster::app {

/// Throws, saying that the drill has failed, unless `holds`.
void requireInDrill(bool holds, const QString& otherwise);

/// The drill's eyes: it compares what the site says with what the radios have stored on disk.
class DrillObserver {
public:
    /// A group or regroup in which every radio that is on has stored one and the same key.
    struct Agreement {
        api::GroupStatus status;
        mikey::Key key;
    };

    /// The site, fleet and clock must outlive the observer. Once `stop` is requested, waits throw.
    DrillObserver(api::Client& site, const radio::Fleet& fleet, const Clock& clock, std::stop_token stop);

    /// Until every radio that is switched on is on line.
    void awaitRadios() const;
    /// Until no connected radio owes an answer about these groups.
    void awaitAnswers(const QList<GroupId>& groups) const;

    /// Waits for the answers. Then a member must be `confirmed` and have the key stored if its radio is on, and
    /// neither if it is off.
    Agreement agreementIn(const GroupId& group) const;
    /// The names of the users whose radios' stored state passes the test.
    QStringList radiosWhere(const std::function<bool(const UserId&, const radio::RadioState&)>& test) const;

private:
    void await(const std::function<QString()>& obstacle) const;
    std::optional<mikey::Key> storedKeyOf(const radio::TerminalStatus& terminal, const api::GroupStatus& group) const;

    api::Client& m_site;
    const radio::Fleet& m_fleet;
    const Clock& m_clock;
    std::stop_token m_stop;
};

} // namespace muster::app
