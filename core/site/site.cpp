#include "site/site.h"

#include "api/http_codec.h"
#include "model/roster.h"
#include "site/ledger/log.h"
#include "site/ledger/secret_names.h"
#include "site/serving/server.h"
#include "transport/url.h"

#include <QFile>

namespace muster::site {

UnlockedFolder UnlockedFolder::from(const QString& folder, const crypto::SecretBytes& passphrase)
{
    const store::SitePaths paths(folder);
    const store::SiteFile file = store::readSiteFile(paths);
    return {paths, file, store::SiteKey::unwrap(file.key, passphrase)};
}

Site::Site(const UnlockedFolder& folder, platform::FileLock lock, Serve serve, Surroundings surroundings)
    : m_lock(std::move(lock)),
      m_ownerToken(folder.key.ownerToken()),
      m_ledger(folder.paths, folder.file, folder.key, store::Database::Mode::Open, surroundings.clock,
               surroundings.random),
      m_board(m_ledger),
      m_housekeeping(m_ledger)
{
    if (!QFile::exists(folder.paths.caFile)) {
        platform::replacePrivateFile(folder.paths.caFile, m_ledger.secret(secrets::authorityCertificate).reveal());
    }
    if (serve == Serve::Yes) {
        m_server = std::make_unique<Server>(m_ledger, kms(), m_workers, std::bind_front(&Site::handleHttp, this));
    }
}

Site::~Site()
{
    m_server.reset();
    logFailure("Noting when the radios were last seen", [this] {
        for (const RadioNumber radio : m_ledger.presence().keys()) {
            m_ledger.setPresent(*m_ledger.state().radio(radio), false);
        }
    });
}

void Site::handle(const Operator& caller, const api::Call& call, const api::AnswerCallback& done)
{
    m_housekeeping.runIfDue();
    const bool needsKeyStates = !call.name.startsWith("audit.") && call.name != api::SiteStatus::route.name &&
                                call.name != api::SiteChanges::route.name;
    if (m_housekeeping.isBehind() && needsKeyStates) {
        done(Error(ErrorCode::Storage, "The site cannot save what is due, so it does not know which keys radios use.",
                   "Check that its disk has free space. It tries again every few seconds."));
        return;
    }
    serveOperator({m_ledger, m_board, std::bind_front(&Site::kms, this), m_workers, m_server != nullptr}, caller, call,
                  done);
}

Kms& Site::kms()
{
    return m_kms ? *m_kms : m_kms.emplace(m_ledger);
}

void Site::handleHttp(const transport::HttpRequest& request, const transport::HttpResponder& respond)
{
    if (!crypto::equalInConstantTime(asBytes(transport::bearerTokenOf(request).value_or("")), asBytes(m_ownerToken))) {
        throw Error(ErrorCode::Unauthenticated, "The request does not show the right to operate this site.");
    }
    const std::string name = transport::percentDecode(request.headers.value(api::operatorHeader));
    handle({checkedName(name.empty() ? "owner" : QString::fromStdString(name)), Role::Administrator},
           api::callFrom(request), [respond](const Outcome<api::Answer>& answer) { respond(api::toHttp(answer)); });
}

} // namespace muster::site
