#include "api/private_file.h"
#include "app/common/passphrase.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "site/site_backups.h"

namespace muster::app {
namespace {

ExitStatus backUpSite(const Arguments& arguments)
{
    const QString out = arguments.value("--out");
    api::requireRoomForBackup(out);
    const api::BackupReport report = SiteLink(arguments).call(api::SiteBackup{});
    api::saveBackup(report.files.at(0), out);
    return printReply(arguments, report, [](const api::Report& shown) { printReport(shown); });
}

ExitStatus restoreFromBackup(const Arguments& arguments)
{
    const bool onlyChecks = arguments.has("--dry-run");
    const QString folder = onlyChecks ? QString() : siteFolderOf(arguments);
    const QString file = arguments.value("FILE");
    const crypto::SecretBytes passphrase = readPassphrase(arguments);
    const SystemClock clock;
    crypto::SystemRandom random;
    const site::Restoration report = onlyChecks ? site::checkBackup(file, passphrase, {clock, random})
                                                : site::restoreSite(file, folder, passphrase, {clock, random});
    printReply(arguments, report, [](const api::Report& shown) { printReport(shown); });
    if (!onlyChecks) {
        printMessage("Enter again each lock-out and removal that came after the backup, and then run `site release "
                     "--radios keep`. If you cannot know them all, run `site release --radios enrol-anew`.");
    }
    return ExitStatus::Done;
}

ExitStatus releaseRestoredSite(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::SiteRelease{chosen<api::AfterRestore>(arguments, "--radios")});
}

} // namespace

std::vector<Command> backupCommands()
{
    return {
        {"backup",
         "Save the whole site in one encrypted, checked file, also while it is served",
         {option("--out", "FILE", "A new file, or an older backup to replace").required()},
         {"musterctl --site county site backup --out county.muster-backup"},
         backUpSite},
        {"restore",
         "Make a site from a backup, in a new or empty folder. It serves no radio until it is released",
         {argument("FILE", "The backup"), flag("--dry-run", "Only check the backup, and say what it holds")},
         {"musterctl --site county site restore county.muster-backup",
          "musterctl site restore county.muster-backup --dry-run"},
         restoreFromBackup},
        {"release",
         "Let a restored site serve radios again, and replace every key",
         changeParameters({option("--radios", "CHOICE",
                                  "keep: you have entered every later lock-out and removal again. enrol-anew: void "
                                  "every enrolment")
                               .oneOf(choicesOf<api::AfterRestore>())
                               .required()}),
         {"musterctl --site county site release --radios keep --wait 60"},
         releaseRestoredSite},
    };
}

} // namespace muster::app
