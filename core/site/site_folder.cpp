#include "site/site_folder.h"

#include "api/requests/operator_requests.h"
#include "platform/mailbox.h"
#include "site/site.h"
#include "transport/addresses.h"
#include "transport/url.h"

#include <QDeadlineTimer>
#include <QFile>
#include <QSysInfo>

namespace muster::site {
namespace {

using SiteThread = platform::OwnThread<Site>;

// A command that has opened the site itself is done with it within a moment.
constexpr std::chrono::seconds patienceOfHost{3};
constexpr std::chrono::seconds patienceOfVisitor{15};
constexpr std::chrono::seconds patienceForAnswer{60};
constexpr std::chrono::milliseconds betweenAttempts{25};
constexpr std::size_t largestCaFile = 1 << 20;

class LocalClient final : public api::Client {
public:
    LocalClient(std::shared_ptr<SiteThread> site, QString operatorName)
        : m_site(std::move(site)),
          m_operator{std::move(operatorName), Role::Administrator, Workstation{QSysInfo::machineHostName()}}
    {
    }

private:
    void send(api::Call call, api::AnswerCallback done) override
    {
        m_site->post([caller = m_operator, call = std::move(call), done = std::move(done)](Site& site) {
            site.handle(caller, call, done);
        });
    }

    std::shared_ptr<SiteThread> m_site;
    Caller m_operator;
};

std::shared_ptr<SiteThread> startSite(const UnlockedFolder& folder, platform::FileLock lock, Serve serve,
                                      SiteEnvironment environment)
{
    return std::make_shared<SiteThread>(
        "site", [&] { return std::make_unique<Site>(folder, std::move(lock), serve, environment); });
}

void waitOrGiveUp(const QDeadlineTimer& deadline, const store::SitePaths& paths, const QString& hint)
{
    if (deadline.hasExpired()) {
        fail(ErrorCode::SiteInUse, QString("The site in %1 is in use by another process.").arg(paths.folder), hint);
    }
    std::this_thread::sleep_for(betweenAttempts);
}

// Fails while the process that holds the folder's lock is not serving.
Outcome<api::HttpsClient::Target> servingProcessOf(const UnlockedFolder& folder, const QString& operatorName)
{
    const store::SiteFile settings = store::readSiteFile(folder.paths);
    const std::string address = settings.listenAddress.toStdString();
    const bool listensOnAll = transport::kindOfAddress(address) == transport::AddressKind::Any;
    const transport::Url url{
        .scheme = "https", .host = listensOnAll ? "127.0.0.1" : address, .port = settings.httpsPort};
    api::HttpsClient::Target target{QString::fromStdString(url.toString()),
                                    std::string(asText(platform::readFile(folder.paths.caFile, largestCaFile))),
                                    api::PrivateFile(api::tokenFile, asBytes(folder.unlocked.get().key.ownerToken())),
                                    operatorName};
    const auto answer =
        attempt([&] { return api::HttpsClient::exchange(target, {api::OperatorSelf::route.name}, patienceForAnswer); });
    return answer.ok() ? Outcome(std::move(target)) : answer.error();
}

} // namespace

bool holdsSite(const QString& folder)
{
    return QFile::exists(store::SitePaths(folder).siteFile);
}

bool hasToken(const QString& folder)
{
    return !store::readSiteFile(store::SitePaths(folder)).tokenUri.isEmpty();
}

void checkPassphrase(const QString& folder, const crypto::SecretBytes& passphrase)
{
    store::checkPassphrase(store::SitePaths(folder), passphrase);
}

struct HostedSite::Thread {
    std::shared_ptr<SiteThread> site;
};

HostedSite::HostedSite(const QString& folder, const crypto::SecretBytes& passphrase, Serve serve,
                       SiteEnvironment environment)
{
    const UnlockedFolder unlocked = UnlockedFolder::from(folder, passphrase);
    for (const QDeadlineTimer deadline(patienceOfHost); !m_thread;) {
        if (std::optional<platform::FileLock> lock = platform::FileLock::tryToTake(unlocked.paths.lock)) {
            m_thread = std::make_unique<Thread>(Thread{startSite(unlocked, std::move(*lock), serve, environment)});
        } else {
            unlocked.unlocked.get();
            waitOrGiveUp(deadline, unlocked.paths, "Stop the console or musterd that serves it, or use musterctl.");
        }
    }
}

HostedSite::~HostedSite() = default;

std::unique_ptr<api::Client> HostedSite::connect(const QString& operatorName) const
{
    return std::make_unique<LocalClient>(m_thread->site, operatorName);
}

std::optional<api::HttpsClient::Target> findServingProcess(const QString& folder, const crypto::SecretBytes& passphrase)
{
    if (platform::FileLock::tryToTake(store::SitePaths(folder).lock)) {
        return std::nullopt;
    }
    const auto target = servingProcessOf(UnlockedFolder::from(folder, passphrase), {});
    return target.ok() ? std::optional(target.value()) : std::nullopt;
}

std::unique_ptr<api::Client> reachSite(const QString& folder, const crypto::SecretBytes& passphrase,
                                       const QString& operatorName, SiteEnvironment environment)
{
    const UnlockedFolder unlocked = UnlockedFolder::from(folder, passphrase);
    for (const QDeadlineTimer deadline(patienceOfVisitor);;) {
        if (std::optional<platform::FileLock> lock = platform::FileLock::tryToTake(unlocked.paths.lock)) {
            return std::make_unique<LocalClient>(startSite(unlocked, std::move(*lock), Serve::No, environment),
                                                 operatorName);
        }
        const auto target = servingProcessOf(unlocked, operatorName);
        if (target.ok()) {
            return std::make_unique<api::HttpsClient>(target.value());
        }
        waitOrGiveUp(deadline, unlocked.paths,
                     "Wait for it to finish, or stop it. Asking it failed: " +
                         QString::fromStdString(target.error().cause()));
    }
}

} // namespace muster::site
