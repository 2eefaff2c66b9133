#pragma once

#include "platform/files.h"
#include "site/health/problem_watch.h"
#include "site/operators/requests/access_control.h"
#include "site/operators/requests/requests.h"
#include "site/outbound/upstream.h"
#include "site/rules/upkeep/housekeeping.h"
#include "site/rules/upkeep/node_watch.h"
#include "site/rules/upkeep/outgoing_backups.h"
#include "site/rules/upkeep/witness.h"
#include "site/site_folder.h"
#include "transport/http_server.h"

#include <future>

namespace muster::site {

class Server;

/// A site's folder, whose key is unwrapped on another thread: that takes as long as reading a large site does.
struct UnlockedFolder {
    /// Throws `NotFound` or `NewerFormat`.
    static UnlockedFolder from(const QString& folder, const crypto::SecretBytes& passphrase);

    store::SitePaths paths;
    /// Throws `WrongPassphrase`.
    std::shared_future<store::UnlockedKey> unlocked;
};

/// An open site. It lives on one thread, which alone changes its state.
class Site {
public:
    Site(const UnlockedFolder& folder, platform::FileLock lock, Serve serve, SiteEnvironment environment);
    ~Site();
    Site(const Site&) = delete;
    Site& operator=(const Site&) = delete;

    void handle(const Caller& caller, const api::Call& call, const api::AnswerCallback& done);

private:
    Kms& kms();
    void handleHttp(const transport::HttpRequest& request, const transport::HttpResponder& respond);

    platform::FileLock m_lock;
    Ledger m_ledger;
    Witness m_witness;
    ChangeNotifier m_changeNotifier;
    /// Made when first needed, since that takes longer than most commands do.
    std::optional<Kms> m_kms;
    Workers m_workers;
    NodeWatch m_nodes;
    Housekeeping m_housekeeping;
    ProblemWatch m_problems;
    AccessControl m_access;
    Outbound m_outbound;
    Upstream m_upstream;
    OutgoingBackups m_backups{m_ledger};
    QTimer m_refusalsTimer;
    /// Null unless it serves.
    std::unique_ptr<Server> m_server;
};

} // namespace muster::site
