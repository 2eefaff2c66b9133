#include "documents/access_token.h"
#include "platform/files.h"
#include "platform/process.h"
#include "site/kms/kms.h"
#include "site/ledger/secret_names.h"
#include "site/site_folder.h"
#include "transport/http_server.h"

#include <QDir>
#include <QRegularExpression>
#include <QScopeGuard>

namespace muster::site {
namespace {

QString checkedDomain(const QString& text)
{
    constexpr qsizetype longestDomain = 180;
    static const QRegularExpression hostName(QRegularExpression::anchoredPattern(
        R"(([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)*[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?)"));
    QString domain = text.trimmed().toLower();
    if (domain.size() > longestDomain || !hostName.match(domain).hasMatch()) {
        fail(ErrorCode::InvalidValue, quoted(text) + " is not a domain.", "Write it like fire.example.org.");
    }
    return domain;
}

// Both listeners stay open until both ports are known, so that the two differ.
void pickFreePorts(store::SiteFile& file, const transport::Credentials& authority)
{
    const transport::Credentials credentials =
        transport::makeServerCredentials(authority, {file.host.toStdString()}, SystemClock().now());
    const platform::Mailbox mailbox;
    transport::Network network;
    std::vector<std::unique_ptr<transport::HttpServer>> listeners;
    for (quint16* port : {&file.sipPort, &file.httpsPort}) {
        if (*port == 0) {
            listeners.push_back(
                std::make_unique<transport::HttpServer>(network, mailbox.sender(), [](const auto&, const auto&) {}));
            listeners.back()->listen(file.listenAddress.toStdString(), 0, credentials);
            *port = listeners.back()->port();
        }
    }
    if (file.sipPort == file.httpsPort) {
        fail(ErrorCode::InvalidValue, "SIP and HTTPS cannot share a port.", "Give each its own.");
    }
}

void requireRoomForSite(const store::SitePaths& paths)
{
    if (holdsSite(paths.folder)) {
        fail(ErrorCode::AlreadyExists, QString("There is already a site in %1.").arg(paths.folder),
             "Open it, or choose another folder.");
    }
    const QStringList ignoring{"lost+found", QFileInfo(paths.lock).fileName()};
    const QStringList entries = QDir(paths.folder).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot);
    if (std::ranges::any_of(entries, [&](const QString& entry) { return !ignoring.contains(entry); })) {
        fail(ErrorCode::AlreadyExists, QString("The folder %1 is not empty.").arg(paths.folder),
             "Choose a new or an empty one.");
    }
}

void writeFirstState(Ledger& ledger, const transport::Credentials& authority)
{
    Change change(ledger, platform::accountName());
    Kms::createSecrets(change);
    change.putSecret(secrets::tokenSigningKey, documents::TokenSigner::generate(change.random()).privateKey());
    change.putSecret(secrets::authorityCertificate, crypto::SecretBytes(asBytes(authority.certificatePem)));
    change.putSecret(secrets::authorityKey, authority.privateKeyPem);
    change.describe(change.domain(), QString("The site for %1 is created.").arg(change.domain()));
    change.commit(store::firstAuditAction);
}

} // namespace

void createSite(const QString& folder, const NewSite& site, const crypto::SecretBytes& passphrase,
                Surroundings surroundings)
{
    const store::SitePaths paths(folder);
    const QString domain = checkedDomain(site.domain);
    requireRoomForSite(paths);
    const auto key = store::SiteKey::generate(surroundings.random);
    store::SiteFile file{.domain = domain,
                         .sipPort = site.sipPort,
                         .httpsPort = site.httpsPort,
                         .training = site.training,
                         .key = key.wrap(passphrase, surroundings.random)};
    const transport::Credentials authority =
        transport::makeAuthority(("Muster site " + domain).left(64).toStdString(), SystemClock().now());
    pickFreePorts(file, authority);

    const bool folderIsNew = !QDir(paths.folder).exists();
    platform::makePrivateFolder(paths.folder);
    const std::optional<platform::FileLock> lock = platform::FileLock::tryToTake(paths.lock);
    if (!lock) {
        fail(ErrorCode::SiteInUse, QString("Another process is making a site in %1.").arg(paths.folder));
    }
    requireRoomForSite(paths);
    auto removeTraces = qScopeGuard([&] {
        for (const QString& path :
             {paths.database, paths.database + "-wal", paths.database + "-shm", paths.caFile, paths.lock}) {
            QFile::remove(path);
        }
        if (folderIsNew) {
            QDir().rmdir(paths.folder);
        }
    });
    QFile::setPermissions(paths.folder, QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
    {
        Ledger ledger(paths, file, key, store::Database::Mode::Create, surroundings.clock, surroundings.random);
        writeFirstState(ledger, authority);
    }
    platform::replacePrivateFile(paths.caFile, asBytes(authority.certificatePem));
    store::writeSiteFile(paths, file);
    removeTraces.dismiss();
}

} // namespace muster::site
