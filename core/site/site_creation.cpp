#include "documents/tokens/access_token.h"
#include "platform/files.h"
#include "platform/process.h"
#include "site/ledger/secret_names.h"
#include "site/new_folder.h"
#include "site/operators/requests/settings.h"
#include "site/rules/kms/kms.h"
#include "site/rules/nodes/nodes.h"
#include "site/rules/nodes/tls_certificates.h"
#include "site/rules/users/password_strength.h"
#include "site/site_backups.h"
#include "site/site_folder.h"
#include "store/database_url.h"
#include "store/migrations.h"
#include "transport/addresses.h"

#include <QFileInfo>
#include <QRegularExpression>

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

void pickFreePorts(store::SiteFile& file)
{
    for (quint16* port : {&file.sipPort, &file.httpsPort}) {
        if (*port == 0) {
            *port = transport::claimPort(file.listenAddress.toStdString());
        }
    }
    if (file.sipPort == file.httpsPort) {
        fail(ErrorCode::InvalidValue, "SIP and HTTPS cannot share a port.", "Give each its own.");
    }
}

store::SiteFile settingsOfNewSite(const NewSite& site)
{
    store::SiteFile file{.domain = checkedDomain(site.domain),
                         .listenAddress = site.listenAddress,
                         .host = site.host,
                         .sipPort = site.sipPort,
                         .httpsPort = site.httpsPort,
                         .training = site.training};
    checkAddress(file);
    if (!site.databaseUrl.isEmpty()) {
        store::checkDatabaseUrl(site.databaseUrl);
    }
    return file;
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

void checkNewSite(const QString& folder, const NewSite& site)
{
    const store::SitePaths paths(folder);
    const store::SiteFile file = settingsOfNewSite(site);
    requireRoomForSite(paths);
    QFileInfo nearest(paths.folder);
    while (!nearest.exists() && !nearest.isRoot()) {
        nearest.setFile(nearest.path());
    }
    if (!nearest.isDir() || !nearest.isWritable()) {
        fail(ErrorCode::File, QString("%1 is not a folder that you may write to.").arg(nearest.filePath()),
             "Choose another.");
    }
    for (const quint16 port : {file.sipPort, file.httpsPort}) {
        transport::requireRoomToListen(file.listenAddress.toStdString(), port);
    }
}

void createSite(const QString& folder, const NewSite& site, const crypto::SecretBytes& passphrase,
                SiteEnvironment environment)
{
    const store::SitePaths paths(folder);
    store::SiteFile file = settingsOfNewSite(site);
    requireRoomForSite(paths);
    // A training site's passphrase is public.
    if (!site.training) {
        requireHardToGuess(passphrase.reveal(), ChosenSecret::Passphrase, {file.domain, platform::accountName()});
    }
    const auto key = store::SiteKey::generate(environment.random);
    file.key = key.wrap(passphrase, environment.scryptCosts, environment.random);
    file.isSealed = true;
    const transport::Credentials authority =
        transport::makeAuthority(("Muster site " + file.domain).left(64).toStdString(), SystemClock().now());
    pickFreePorts(file);

    NewFolder made(paths);
    {
        store::Database database(paths.database, store::Database::Mode::Create);
        store::createSchema(database, [&] { store::sealFirstTime(database, key, environment.random); });
    }
    {
        Ledger ledger(paths, file, key, environment.clock, environment.random);
        writeFirstState(ledger, authority);
    }
    if (!site.databaseUrl.isEmpty()) {
        copyToServer(paths, file, key, site.databaseUrl);
        file.databaseUrl = site.databaseUrl;
        QFile::remove(paths.database);
    }
    platform::replacePrivateFile(paths.caFile, asBytes(authority.certificatePem));
    store::writeSiteFile(paths, file);
    made.keep();
}

QString joinSite(const QString& folder, NewSite node, const crypto::SecretBytes& passphrase,
                 SiteEnvironment environment)
{
    const store::SitePaths paths(folder);
    store::checkDatabaseUrl(node.databaseUrl);
    requireRoomForSite(paths);
    const store::SiteFile shared = sharedSiteFileAt(node.databaseUrl);
    const auto key = store::SiteKey::unwrap(shared.key, passphrase);
    node.domain = shared.domain;
    store::SiteFile file = settingsOfNewSite(node);
    file.key = shared.key;
    file.isSealed = true;
    file.databaseUrl = node.databaseUrl;
    pickFreePorts(file);

    NewFolder made(paths);
    Ledger ledger(paths, file, key, environment.clock, environment.random);
    publishAuthority(ledger);
    const WriteLock writeLock(ledger);
    Change change(ledger, platform::accountName());
    addNode(change);
    change.commit("site.join");
    store::writeSiteFile(paths, file);
    made.keep();
    return change.summary();
}

} // namespace muster::site
