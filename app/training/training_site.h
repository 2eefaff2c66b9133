#pragma once

#include "site/site_folder.h"

namespace muster::radio {
class Fleet;
}

namespace muster::app {

/// An ordinary site and a fleet of software radios on loopback, a few of them switched off; and a small neighbour
/// that is its partner. Opening blocks for a moment, and may be done on any thread; the radios then come on line by
/// themselves.
class TrainingSite {
public:
    /// Where the console keeps its training site.
    static QString usualFolder();

    /// Makes the site if the folder holds none, if making it was cut short, or if another program has taken its ports.
    /// Throws `AlreadyExists` if the folder holds anything else, `SiteInUse`, and as `site::HostedSite` does.
    TrainingSite(const QString& folder, site::SiteEnvironment environment);
    ~TrainingSite();
    TrainingSite(const TrainingSite&) = delete;
    TrainingSite& operator=(const TrainingSite&) = delete;

    /// A client for the calling thread. It must not outlive the site.
    std::unique_ptr<api::Client> connect(const QString& operatorName) const;
    radio::Fleet& fleet() const;

private:
    struct Parts;
    std::unique_ptr<Parts> m_parts;
};

} // namespace muster::app
