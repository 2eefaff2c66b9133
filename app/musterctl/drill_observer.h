#pragma once

#include "api/client/client.h"
#include "api/views.h"
#include "radio/fleet.h"
#include "site/site_folder.h"

#include <stop_token>

namespace muster::app {

/// Throws, saying that the drill has failed, unless `holds`.
void requireInDrill(bool holds, const QString& otherwise);

/// Checks each step of the drill, by comparing what the site says with what the radios have stored on disk.
class DrillObserver {
public:
    /// A group or regroup in which every radio that is on has stored one and the same key.
    struct Agreement {
        api::GroupStatus status;
        mikey::SymmetricKey key;
    };

    /// An SRTP packet from one member, which every other confirmed member's radio has opened.
    struct Transmission {
        api::UserRef talker;
        Bytes packet;
        int listeners = 0;
    };

    /// The site, fleet and environment must outlive the observer. Once `stop` is requested, waits throw.
    DrillObserver(api::Client& site, const radio::Fleet& fleet, site::SiteEnvironment environment,
                  std::stop_token stop);

    /// Until every radio that is switched on is on line.
    void awaitRadios() const;
    /// Until the site has turned the user's radio away.
    void awaitRefusalOf(const UserId& user) const;
    /// Until no connected radio owes an answer about these groups.
    void awaitAnswers(const QList<GroupId>& groups) const;

    /// Waits for the answers. Then a member must be `confirmed` and have the key stored if its radio is on, and
    /// neither if it is off or locked out.
    Agreement agreementIn(const GroupId& group) const;
    Transmission transmitIn(const GroupId& group, ByteView words) const;
    /// The names of the users whose radios' stored state passes the test.
    QStringList radiosWhere(const std::function<bool(const UserId&, const radio::RadioState&)>& test) const;

private:
    void await(const std::function<QString()>& obstacle) const;
    std::optional<mikey::SymmetricKey> storedKeyOf(const radio::RadioStatus& softwareRadio,
                                                   const api::GroupStatus& group) const;

    api::Client& m_site;
    const radio::Fleet& m_fleet;
    site::SiteEnvironment m_environment;
    std::stop_token m_stop;
};

} // namespace muster::app
