#include "app/muster/local_sites.h"

#include "app/muster/fleet_radios.h"
#include "app/training/training_folder.h"
#include "app/training/training_site.h"
#include "model/text.h"
#include "site/site_backups.h"

namespace muster::app {
namespace {

class OpenFolder final : public ui::OpenSite {
public:
    OpenFolder(const QString& folder, const ui::Passphrase& passphrase, site::SiteEnvironment environment)
        : m_folder(folder), m_site(folder, crypto::SecretBytes(passphrase.reveal()), site::Serve::Yes, environment)
    {
    }

    std::unique_ptr<api::Client> connect(const QString& operatorName) const override
    {
        return m_site.connect(operatorName);
    }

    void checkPassphrase(const ui::Passphrase& passphrase) const override
    {
        site::checkPassphrase(m_folder, crypto::SecretBytes(passphrase.reveal()));
    }

private:
    QString m_folder;
    site::HostedSite m_site;
};

class AttachedFolder final : public ui::OpenSite {
public:
    AttachedFolder(QString folder, api::HttpsClient::Target target)
        : m_folder(std::move(folder)), m_target(std::move(target))
    {
    }

    std::unique_ptr<api::Client> connect(const QString& operatorName) const override
    {
        const std::lock_guard lock(m_mutex);
        api::HttpsClient::Target target = m_target;
        target.operatorName = operatorName;
        return std::make_unique<api::HttpsClient>(std::move(target));
    }

    void checkPassphrase(const ui::Passphrase& passphrase) const override
    {
        const crypto::SecretBytes typed(passphrase.reveal());
        site::checkPassphrase(m_folder, typed);
        // A new passphrase comes with a new token for the process that serves the folder.
        if (const auto served = site::findServingProcess(m_folder, typed)) {
            const std::lock_guard lock(m_mutex);
            m_target = *served;
        }
    }

    bool isServedHere() const override { return false; }

private:
    QString m_folder;
    mutable std::mutex m_mutex;
    mutable api::HttpsClient::Target m_target;
};

class OpenTraining final : public ui::OpenSite {
public:
    OpenTraining(const QString& folder, site::SiteEnvironment environment)
        : m_site(folder, environment), m_radios(m_site.fleet())
    {
    }

    std::unique_ptr<api::Client> connect(const QString& operatorName) const override
    {
        return m_site.connect(operatorName);
    }

    void checkPassphrase(const ui::Passphrase& /*passphrase*/) const override {}
    ui::TrainingRadios* trainingRadios() override { return &m_radios; }

private:
    TrainingSite m_site;
    FleetRadios m_radios;
};

site::NewSite newSiteFrom(const ui::SiteSettings& settings)
{
    return {.domain = settings.domain,
            .sipPort = settings.sipPort,
            .httpsPort = settings.httpsPort,
            .listenAddress = settings.listenAddress,
            .host = settings.host};
}

} // namespace

LocalSites::LocalSites(QString trainingFolder, site::SiteEnvironment environment)
    : m_trainingFolder(std::move(trainingFolder)), m_environment(environment), m_operatorName(platform::accountName())
{
}

ui::SiteSettings LocalSites::usualSettings() const
{
    return {.sipPort = site::NewSite::usualSipPort, .httpsPort = site::NewSite::usualHttpsPort};
}

void LocalSites::checkNewSite(const QString& folder, const ui::SiteSettings& settings) const
{
    site::checkNewSite(folder, newSiteFrom(settings));
}

std::shared_ptr<ui::OpenSite> LocalSites::openTraining() const
{
    return std::make_shared<OpenTraining>(m_trainingFolder, m_environment);
}

std::shared_ptr<ui::OpenSite> LocalSites::resetTraining() const
{
    TrainingFolder(m_trainingFolder).clear();
    return openTraining();
}

std::shared_ptr<ui::OpenSite> LocalSites::restore(const QString& backup, const QString& folder,
                                                  const ui::Passphrase& passphrase, bool asDrill) const
{
    site::restoreSite(backup, folder, crypto::SecretBytes(passphrase.reveal()), m_environment,
                      asDrill ? site::RestoreAs::Drill : site::RestoreAs::Original);
    return unlockNew(folder, passphrase);
}

std::shared_ptr<ui::OpenSite> LocalSites::unlock(const QString& folder, const ui::Passphrase& passphrase) const
{
    if (!site::holdsSite(folder)) {
        fail(ErrorCode::NotFound, QString("There is no site in %1.").arg(folder), "Check the path, or create a site.");
    }
    if (const auto served = site::findServingProcess(folder, crypto::SecretBytes(passphrase.reveal()))) {
        return std::make_shared<AttachedFolder>(folder, *served);
    }
    return std::make_shared<OpenFolder>(folder, passphrase, m_environment);
}

std::shared_ptr<ui::OpenSite> LocalSites::repair(const QString& folder, const ui::Passphrase& passphrase) const
{
    site::repairSite(folder, crypto::SecretBytes(passphrase.reveal()), false, m_environment);
    return unlock(folder, passphrase);
}

std::shared_ptr<ui::OpenSite> LocalSites::create(const QString& folder, const ui::SiteSettings& settings,
                                                 const ui::Passphrase& passphrase) const
{
    checkNewSite(folder, settings);
    site::createSite(folder, newSiteFrom(settings), crypto::SecretBytes(passphrase.reveal()), m_environment);
    return unlockNew(folder, passphrase);
}

std::shared_ptr<ui::OpenSite> LocalSites::unlockNew(const QString& folder, const ui::Passphrase& passphrase) const
{
    try {
        return unlock(folder, passphrase);
    } catch (const Error& error) {
        throw Error(error.code(), "The site is made, but cannot start. " + error.cause(),
                    error.hint() + " Then unlock it from the start page.");
    }
}

} // namespace muster::app
