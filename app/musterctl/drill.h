#pragma once

#include "app/musterctl/drill_observer.h"
#include "app/training/training_site.h"

namespace muster::app {

/// An incident on a fresh training site. Each step says what is about to be done, and then only what it has observed.
class Drill {
public:
    struct Narrator {
        std::function<void(const QString& title)> step;
        std::function<void(const QString& line)> observation;
    };

    /// The site and the clock must outlive the drill.
    Drill(const TrainingSite& training, const Clock& clock, Narrator narrator, std::stop_token stop);

    /// Throws at the first thing that is not as it should be.
    void play();

private:
    void radiosComeOnLine();
    void regroup();
    void outsidersGetNoSeed();
    void lateRadioCatchesUp();
    void reseed();
    void rotate();
    void revoke();
    void end();
    void verifyAudit();

    template <typename Request>
    typename Request::Reply order(const Request& request);
    GroupId groupNamed(const QString& name) const;
    DrillObserver::Agreement observeKey(const GroupId& group) const;
    void observeNewRgk();

    radio::Fleet& m_fleet;
    std::unique_ptr<api::Client> m_site;
    DrillObserver m_observer;
    Narrator m_narrator;
    DrillObserver::Agreement m_regroup;
};

} // namespace muster::app
