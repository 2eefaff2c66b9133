#pragma once

#include "api/https/https_client.h"
#include "api/views.h"
#include "base/clock.h"
#include "crypto/kdf.h"
#include "crypto/random.h"
#include "crypto/secret.h"

/// The ways into a site, for the programs in `app/`.
namespace muster::site {

/// The clock and the random source must outlive the site.
struct SiteEnvironment {
    const Clock& clock;
    crypto::Random& random;
    /// For a new site's passphrase. Its operators' passwords are hashed at the same costs.
    crypto::ScryptParameters scryptCosts = crypto::usualScryptCosts;
};

struct NewSite {
    static constexpr quint16 usualSipPort = 5061;
    static constexpr quint16 usualHttpsPort = 8443;

    QString domain;
    /// 0 picks a free port, which the site then keeps.
    quint16 sipPort = usualSipPort;
    quint16 httpsPort = usualHttpsPort;
    /// Only a label for consoles to show. The site behaves no differently.
    bool training = false;
    QString listenAddress = "127.0.0.1";
    /// The name or address by which radios reach the site.
    QString host = "127.0.0.1";
    /// Of an empty PostgreSQL database. Without it the site is on SQLite, in its folder.
    QString databaseUrl;
};

bool holdsSite(const QString& folder);
/// If so, the functions that open the folder take an empty passphrase to mean its PKCS#11 token.
bool hasToken(const QString& folder);
/// Also while the site is served. Blocks for a moment. Throws `WrongPassphrase`, `NotFound` or `NewerFormat`.
void checkPassphrase(const QString& folder, const crypto::SecretBytes& passphrase);

/// Makes a site in a folder that is new or empty, or else leaves no trace. Throws `AlreadyExists`, `InvalidValue` or
/// `File`.
void createSite(const QString& folder, const NewSite& site, const crypto::SecretBytes& passphrase,
                SiteEnvironment environment);

/// Throws what `createSite` would, and also `PortInUse` if the site could not be served now. It makes nothing.
void checkNewSite(const QString& folder, const NewSite& site);

/// Makes the folder of one more node of the site in that database; the domain is not looked at. Returns a sentence.
/// Throws as `createSite` does, and `DatabaseAway` or `WrongPassphrase`.
QString joinSite(const QString& folder, NewSite node, const crypto::SecretBytes& passphrase,
                 SiteEnvironment environment);

/// Moves a site that nobody has open from SQLite into an empty PostgreSQL database, whole or not at all. Returns
/// sentences on what was done. Throws as `HostedSite` does, and `Conflict`, `AlreadyExists` or `DatabaseAway`.
QString moveSite(const QString& folder, const QString& databaseUrl, const crypto::SecretBytes& passphrase,
                 SiteEnvironment environment);

/// Opens a site that nobody has open and whose records somebody else has changed, and puts it on hold: see
/// `repairRecords`. Throws as `HostedSite` does.
api::Report repairSite(const QString& folder, const crypto::SecretBytes& passphrase, bool preview,
                       SiteEnvironment environment);

enum class Serve { No, Yes };

/// A site that runs in this process, on threads of its own, until this is destroyed. Opening it blocks for a moment,
/// and may be done on any thread.
class HostedSite {
public:
    /// Throws `NotFound`, `WrongPassphrase`, `SiteInUse`, `PortInUse`, `NewerFormat`, `Altered` or `Storage`.
    HostedSite(const QString& folder, const crypto::SecretBytes& passphrase, Serve serve, SiteEnvironment environment);
    ~HostedSite();
    HostedSite(const HostedSite&) = delete;
    HostedSite& operator=(const HostedSite&) = delete;

    /// A client for the calling thread, with every right. It must not outlive the site.
    std::unique_ptr<api::Client> connect(const QString& operatorName) const;

private:
    struct Thread;
    std::unique_ptr<Thread> m_thread;
};

/// The way to the process that serves the folder, with every right, if one does. Blocks for a moment. Throws
/// `WrongPassphrase` or `NewerFormat`.
std::optional<api::HttpsClient::Target> findServingProcess(const QString& folder,
                                                           const crypto::SecretBytes& passphrase);

/// A client for the process that serves the folder. If none does, the client opens the site itself, without serving,
/// for as long as it lives. Blocks for a moment, and throws as `HostedSite` does.
std::unique_ptr<api::Client> reachSite(const QString& folder, const crypto::SecretBytes& passphrase,
                                       const QString& operatorName, SiteEnvironment environment);

} // namespace muster::site
