#pragma once

#include "api/requests/user_requests.h"
#include "app/musterctl/drill_observer.h"
#include "app/training/eavesdropper.h"
#include "app/training/training_site.h"

namespace muster::app {

/// An incident on a fresh training site. Each step says what is about to be done, and then only what it has observed.
class Drill {
public:
    struct Narrator {
        std::function<void(const QString& title)> step;
        std::function<void(const QString& line)> observation;
    };

    /// The site and the environment must outlive the drill.
    Drill(const TrainingSite& training, site::SiteEnvironment environment, Narrator narrator, std::stop_token stop);

    /// Throws at the first thing that is not as it should be.
    void play();

private:
    void radiosComeOnLine();
    void regroup();
    void outsidersGetNoSeed();
    void lateRadioCatchesUp();
    void radioCheck();
    void reseed();
    void rotate();
    void revoke();
    void radioIsLost();
    void lockOut();
    void finderHearsNothing();
    void end();
    void verifyAudit();

    template <typename Request>
    typename Request::Reply order(const Request& request);
    GroupId groupNamed(const QString& name) const;
    DrillObserver::Agreement observeKey(const GroupId& group) const;
    void observeNewRgk();
    void observeFinder(bool shouldHear);
    void observe(const QStringList& lines) const;

    radio::Fleet& m_fleet;
    std::unique_ptr<api::Client> m_site;
    DrillObserver m_observer;
    Narrator m_narrator;
    DrillObserver::Agreement m_regroup;
    /// The user whose radio gets lost, and all that the radio has stored since the drill began.
    api::UserDetails m_lost;
    Eavesdropper m_finder;
};

} // namespace muster::app
