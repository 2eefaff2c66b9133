#include "site/site.h"

#include "api/https/http_codec.h"
#include "api/requests/operator_requests.h"
#include "client/node_list.h"
#include "site/ledger/log.h"
#include "site/rules/nodes/nodes.h"
#include "site/rules/nodes/tls_certificates.h"
#include "site/rules/upkeep/backup.h"
#include "site/server.h"

#include <QThread>

namespace muster::site {

UnlockedFolder UnlockedFolder::from(const QString& folder, const crypto::SecretBytes& passphrase)
{
    const store::SitePaths paths(folder);
    store::readSiteFile(paths);
    return {paths, std::async(std::launch::async, store::unlockSite, paths, passphrase)};
}

Site::Site(const UnlockedFolder& folder, platform::FileLock lock, Serve serve, SiteEnvironment environment)
    : m_lock(std::move(lock)),
      // The settings may have changed while the lock was awaited.
      m_ledger(
          folder.paths, store::readSiteFile(folder.paths), [&folder] { return folder.unlocked.get().key; },
          environment.clock, environment.random),
      m_witness(m_ledger),
      m_changeNotifier(m_ledger),
      m_nodes(m_ledger, m_workers),
      m_housekeeping(m_ledger),
      m_problems(m_ledger, std::bind_front(&Housekeeping::isBehind, &m_housekeeping),
                 std::bind_front(&ChangeNotifier::raiseRevision, &m_changeNotifier)),
      m_access(m_ledger, m_workers),
      m_outbound(m_ledger.storage().settings(), environment.clock, environment.random),
      m_upstream(m_ledger, m_outbound)
{
    m_ledger.storage().noteUnlocked(folder.unlocked.get().wrapped);
    const auto recordRefusals = [this] { attempt([this] { recordRefusedUnlocks(m_ledger); }); };
    recordRefusals();
    m_refusalsTimer.callOnTimeout(recordRefusals);
    m_refusalsTimer.start(std::chrono::seconds(1));
    logFailure("Renewing the TLS authority", [this] { renewAuthorityIfDue(m_ledger); });
    publishAuthority(m_ledger);
    BackupJob::removeLeftovers(folder.paths);
    if (serve == Serve::Yes) {
        m_server = std::make_unique<Server>(m_ledger, kms(), m_workers, m_outbound, m_witness,
                                            std::bind_front(&Site::handleHttp, this), m_problems);
        m_nodes.enter();
    }
}

// The order matters: the server changes the ledger as it stops, and waiting consoles' callbacks use the access control.
Site::~Site()
{
    m_server.reset();
    m_changeNotifier.wakeWaiters();
}

void Site::handle(const Caller& caller, const api::Call& call, const api::AnswerCallback& done)
{
    // Other nodes may be changing the site, so what this one last knew of keys is not to be shown.
    const auto inStep = attempt([this] { m_ledger.replication().catchUp(); });
    if (!inStep.ok() && call.name != api::SiteStatus::route.name && call.name != api::OperatorSelf::route.name) {
        done(inStep.error());
        return;
    }
    m_housekeeping.runIfDue();
    const bool needsKeyStates = !call.name.startsWith("audit.") && !call.name.startsWith("operator.") &&
                                call.name != api::SiteStatus::route.name && call.name != api::SiteChanges::route.name;
    if (m_housekeeping.isBehind() && needsKeyStates && !m_nodes.awaitsStandby()) {
        const Error cause = m_ledger.saveFailure().value_or(Error(ErrorCode::Storage, "Its log says why."));
        done(Error(cause.code(),
                   "The site cannot save what is due, so it does not know which keys radios use. " + cause.cause(),
                   cause.hint() + (cause.hint().empty() ? "" : " ") + "It tries again every few seconds."));
        return;
    }
    serveOperator({m_ledger, m_changeNotifier, m_problems, m_access, std::bind_front(&Site::kms, this), m_workers,
                   m_outbound, m_upstream, m_backups, m_server ? &m_server->listeners() : nullptr,
                   m_server ? &m_server->partners() : nullptr},
                  caller, call, done);
}

Kms& Site::kms()
{
    return m_kms ? *m_kms : m_kms.emplace(m_ledger);
}

void Site::handleHttp(const transport::HttpRequest& request, const transport::HttpResponder& respond)
{
    const auto done = [respond, &ledger = m_ledger, thread = QThread::currentThread(),
                       nodes = client::writeNodeList(addressesOf(m_ledger))](const Outcome<api::Answer>& answer) {
        transport::HttpResponse response = api::toHttp(answer);
        if (answer.ok()) {
            response.headers.add(api::nodesHeader, nodes);
        }
        // A few answers are given on the pool, which may not look at the ledger.
        if (answer.ok() && QThread::currentThread() == thread && !ledger.evidence().empty()) {
            response.headers.add(api::evidenceHeader, ledger.evidence());
        }
        respond(std::move(response));
    };
    if (request.path().substr(api::routePrefix.size()) == api::OperatorSignIn::routeName) {
        m_access.signIn(request, done);
        return;
    }
    // The caller is identified first, so that a stranger's body is not parsed.
    const Caller caller = m_access.identify(request);
    handle(caller, api::callFrom(request), done);
}

} // namespace muster::site
