#include "model/text.h"
#include "platform/files.h"
#include "platform/process.h"
#include "site/rules/upkeep/repair.h"
#include "site/site_folder.h"
#include "store/sharing.h"
#include "store/unlocking.h"

namespace muster::site {

api::Report repairSite(const QString& folder, const crypto::SecretBytes& passphrase, bool preview,
                       SiteEnvironment environment)
{
    const store::SitePaths paths(folder);
    store::SiteKey key = store::unlockSite(paths, passphrase).key;
    const std::optional<platform::FileLock> lock = platform::FileLock::tryToTake(paths.lock);
    if (!lock) {
        fail(ErrorCode::SiteInUse, QString("The site in %1 is in use by another process.").arg(paths.folder),
             "A site that is open mends its records itself: run `musterctl audit verify`.");
    }
    store::Salvage found;
    Ledger ledger(
        paths, store::readSiteFile(paths), [&key] { return key; }, environment.clock, environment.random, &found);
    if (found.differences.isEmpty()) {
        return {.summary = "The records are as the site left them.", .dryRun = preview};
    }
    const WriteLock writeLock(ledger);
    if (store::Sharing* sharing = ledger.replication().sharing();
        sharing != nullptr && sharing->claimedRuns().size() > 1) {
        fail(ErrorCode::SiteInUse, "Another node has the site open.", "Stop every node, and repair it then.");
    }
    Change change(ledger, platform::accountName());
    repairRecords(change, found);
    if (!preview) {
        change.commit("site.repair");
    }
    return {.summary = change.summary(), .dryRun = preview, .changed = true, .warnings = change.warnings()};
}

} // namespace muster::site
