#include "app/muster/local_sites.h"

#include "app/training/training_site.h"
#include "model/text.h"

namespace muster::app {
namespace {

template <typename Site>
class Hosted final : public ui::OpenSite {
public:
    explicit Hosted(const auto&... arguments) : m_site(arguments...) {}

    std::unique_ptr<api::Client> connect(const QString& operatorName) const override
    {
        return m_site.connect(operatorName);
    }

private:
    Site m_site;
};

} // namespace

LocalSites::LocalSites(QString trainingFolder, site::Surroundings surroundings)
    : m_trainingFolder(std::move(trainingFolder)), m_surroundings(surroundings), m_operatorName(platform::accountName())
{
}

ui::SiteSettings LocalSites::usualSettings() const
{
    return {.sipPort = site::NewSite::usualSipPort, .httpsPort = site::NewSite::usualHttpsPort};
}

std::shared_ptr<ui::OpenSite> LocalSites::openTraining() const
{
    return std::make_shared<Hosted<TrainingSite>>(m_trainingFolder, m_surroundings);
}

std::shared_ptr<ui::OpenSite> LocalSites::unlock(const QString& folder, const ui::Passphrase& passphrase) const
{
    if (!site::holdsSite(folder)) {
        fail(ErrorCode::NotFound, QString("There is no site in %1.").arg(folder), "Check the path, or create a site.");
    }
    return std::make_shared<Hosted<site::HostedSite>>(folder, crypto::SecretBytes(passphrase.reveal()),
                                                      site::Serve::Yes, m_surroundings);
}

std::shared_ptr<ui::OpenSite> LocalSites::create(const QString& folder, const ui::SiteSettings& settings,
                                                 const ui::Passphrase& passphrase) const
{
    site::createSite(folder, {settings.domain, settings.sipPort, settings.httpsPort},
                     crypto::SecretBytes(passphrase.reveal()), m_surroundings);
    try {
        return unlock(folder, passphrase);
    } catch (const Error& error) {
        throw Error(error.code(), "The site is created, but cannot start. " + error.cause(),
                    error.hint() + " Then unlock it from the start page.");
    }
}

} // namespace muster::app
