#include "app/training/training_site.h"

#include "app/training/training_county.h"
#include "app/training/training_folder.h"
#include "radio/fleet.h"

#include <QStandardPaths>

namespace muster::app {

struct TrainingSite::Parts {
    Parts(const QString& path, site::Surroundings given) : folder(path), surroundings(given)
    {
        if (!folder.isComplete() || !reopen()) {
            make();
        }
        fleet.emplace(surroundings.clock, surroundings.random);
        fleet->add({folder.radios()}, radio::Fleet::Start::Off);
        for (const radio::TerminalStatus& terminal : fleet->status()) {
            if (!startsSwitchedOff(terminal.user)) {
                fleet->switchOn(terminal.path);
            }
        }
    }

    /// False if the ports are taken: they stand in every enrolment file, so the site cannot move.
    bool reopen()
    {
        try {
            hosted.emplace(folder.site(), passphrase, site::Serve::Yes, surroundings);
        } catch (const Error& error) {
            if (error.code() != ErrorCode::PortInUse) {
                throw;
            }
        }
        return hosted.has_value();
    }

    void make()
    {
        folder.clear();
        site::createSite(folder.site(), {.domain = trainingDomain, .sipPort = 0, .httpsPort = 0, .training = true},
                         passphrase, surroundings);
        hosted.emplace(folder.site(), passphrase, site::Serve::Yes, surroundings);
        populateTrainingSite(*hosted->connect("training"), folder.radios());
        folder.markComplete();
    }

    /// Public, since nothing on a training site is worth keeping secret.
    const crypto::SecretBytes passphrase{asBytes("muster training")};
    TrainingFolder folder;
    site::Surroundings surroundings;
    std::optional<site::HostedSite> hosted;
    std::optional<radio::Fleet> fleet;
};

QString TrainingSite::usualFolder()
{
    return QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/muster/training";
}

TrainingSite::TrainingSite(const QString& folder, site::Surroundings surroundings)
    : m_parts(std::make_unique<Parts>(folder, surroundings))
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
