#include "app/training/training_site.h"

#include "app/training/training_county.h"
#include "app/training/training_folder.h"
#include "radio/fleet.h"

#include <QStandardPaths>

namespace muster::app {

struct TrainingSite::Parts {
    Parts(const QString& path, site::SiteEnvironment given) : folder(path), environment(given)
    {
        if (!folder.isComplete() || !reopen()) {
            make();
        }
        fleet.emplace(environment.clock, environment.random);
        fleet->add({folder.radios()}, radio::Fleet::Start::Off);
        for (const radio::RadioStatus& softwareRadio : fleet->status()) {
            if (!startsSwitchedOff(softwareRadio.user)) {
                fleet->switchOn(softwareRadio.path);
            }
        }
        neighboursFleet.emplace(environment.clock, environment.random);
        neighboursFleet->add({folder.neighboursRadios()});
    }

    /// False if the ports are taken: they stand in every enrolment file, so the site cannot move.
    bool reopen()
    {
        try {
            hosted.emplace(folder.site(), passphrase, site::Serve::Yes, environment);
            neighbour.emplace(folder.neighbour(), passphrase, site::Serve::Yes, environment);
        } catch (const Error& error) {
            if (error.code() != ErrorCode::PortInUse) {
                throw;
            }
        }
        return neighbour.has_value();
    }

    void make()
    {
        hosted.reset();
        folder.clear();
        host(hosted, folder.site(), trainingDomain);
        host(neighbour, folder.neighbour(), neighbourDomain);
        const std::unique_ptr<api::Client> client = hosted->connect("training");
        populateTrainingSite(*client, folder.radios());
        populateNeighbour(*neighbour->connect("training"), folder.neighboursRadios(), *client);
        folder.markComplete();
    }

    void host(std::optional<site::HostedSite>& place, const QString& path, const char* domain) const
    {
        site::createSite(path, {.domain = domain, .sipPort = 0, .httpsPort = 0, .training = true}, passphrase,
                         environment);
        place.emplace(path, passphrase, site::Serve::Yes, environment);
    }

    /// Public, since nothing on a training site is worth keeping secret.
    const crypto::SecretBytes passphrase{asBytes("muster training")};
    TrainingFolder folder;
    site::SiteEnvironment environment;
    std::optional<site::HostedSite> hosted;
    std::optional<site::HostedSite> neighbour;
    std::optional<radio::Fleet> fleet;
    std::optional<radio::Fleet> neighboursFleet;
};

QString TrainingSite::usualFolder()
{
    return QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/muster/training";
}

TrainingSite::TrainingSite(const QString& folder, site::SiteEnvironment environment)
    : m_parts(std::make_unique<Parts>(folder, environment))
{
}

TrainingSite::~TrainingSite() = default;

std::unique_ptr<api::Client> TrainingSite::connect(const QString& operatorName) const
{
    return m_parts->hosted->connect(operatorName);
}

radio::Fleet& TrainingSite::fleet() const
{
    return *m_parts->fleet;
}

} // namespace muster::app
