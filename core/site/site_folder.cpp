#include "site/site_folder.h"

#include "api/blocking.h"
#include "api/https_client.h"
#include "platform/own_thread.h"
#include "site/site.h"
#include "transport/url.h"

#include <QDeadlineTimer>
#include <QFile>

namespace muster::site {
namespace {

using SiteThread = platform::OwnThread<Site>;

// A command that has opened the site itself is done with it within a moment.
constexpr std::chrono::seconds patienceOfHost{3};
constexpr std::chrono::seconds patienceOfVisitor{15};
constexpr std::chrono::milliseconds betweenAttempts{25};
constexpr std::size_t largestCaFile = 1 << 20;

class LocalClient final : public api::Client {
public:
    LocalClient(std::shared_ptr<SiteThread> site, QString operatorName)
        : m_site(std::move(site)), m_operator{std::move(operatorName), Role::Administrator}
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
    Operator m_operator;
};

std::shared_ptr<SiteThread> startSite(const UnlockedFolder& folder, platform::FileLock lock, Serve serve,
                                      Surroundings surroundings)
{
    return std::make_shared<SiteThread>(
        "site", [&] { return std::make_unique<Site>(folder, std::move(lock), serve, surroundings); });
}

void waitOrGiveUp(const QDeadlineTimer& deadline, const store::SitePaths& paths, const QString& hint)
{
    if (deadline.hasExpired()) {
        fail(ErrorCode::SiteInUse, QString("The site in %1 is in use by another process.").arg(paths.folder), hint);
    }
    QThread::msleep(betweenAttempts.count());
}

// Null while whoever has the lock does not serve, or not yet.
std::unique_ptr<api::Client> clientOfServingProcess(const UnlockedFolder& folder, const QString& operatorName)
{
    const QString& address = folder.file.listenAddress;
    const bool listensOnLoopback = address == "0.0.0.0" || address == "::" || address == "127.0.0.1";
    const transport::Url url{.scheme = "https",
                             .host = listensOnLoopback ? "127.0.0.1" : folder.file.host.toStdString(),
                             .port = folder.file.httpsPort};
    auto client = std::make_unique<api::HttpsClient>(
        api::HttpsClient::Target{QString::fromStdString(url.toString()),
                                 std::string(asText(platform::readFile(folder.paths.caFile, largestCaFile))),
                                 folder.key.ownerToken(), operatorName});
    return attempt([&] { return api::call(*client, api::SiteStatus{}); }).ok() ? std::move(client) : nullptr;
}

} // namespace

bool holdsSite(const QString& folder)
{
    return QFile::exists(store::SitePaths(folder).siteFile);
}

void checkPassphrase(const QString& folder, const crypto::SecretBytes& passphrase)
{
    UnlockedFolder::from(folder, passphrase);
}

struct HostedSite::Thread {
    std::shared_ptr<SiteThread> site;
};

HostedSite::HostedSite(const QString& folder, const crypto::SecretBytes& passphrase, Serve serve,
                       Surroundings surroundings)
{
    const UnlockedFolder unlocked = UnlockedFolder::from(folder, passphrase);
    for (const QDeadlineTimer deadline(patienceOfHost); !m_thread;) {
        if (std::optional<platform::FileLock> lock = platform::FileLock::tryToTake(unlocked.paths.lock)) {
            m_thread = std::make_unique<Thread>(Thread{startSite(unlocked, std::move(*lock), serve, surroundings)});
        } else {
            waitOrGiveUp(deadline, unlocked.paths, "Stop the console or musterd that serves it, or use musterctl.");
        }
    }
}

HostedSite::~HostedSite() = default;

std::unique_ptr<api::Client> HostedSite::connect(const QString& operatorName) const
{
    return std::make_unique<LocalClient>(m_thread->site, operatorName);
}

std::unique_ptr<api::Client> reachSite(const QString& folder, const crypto::SecretBytes& passphrase,
                                       const QString& operatorName, Surroundings surroundings)
{
    const UnlockedFolder unlocked = UnlockedFolder::from(folder, passphrase);
    for (const QDeadlineTimer deadline(patienceOfVisitor);;) {
        if (std::optional<platform::FileLock> lock = platform::FileLock::tryToTake(unlocked.paths.lock)) {
            return std::make_unique<LocalClient>(startSite(unlocked, std::move(*lock), Serve::No, surroundings),
                                                 operatorName);
        }
        if (std::unique_ptr<api::Client> client = clientOfServingProcess(unlocked, operatorName)) {
            return client;
        }
        waitOrGiveUp(deadline, unlocked.paths, "It does not answer: wait for it to finish, or stop it.");
    }
}

} // namespace muster::site
