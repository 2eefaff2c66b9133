#include "api/client/blocking.h"
#include "api/requests/site_requests.h"
#include "app/common/program.h"
#include "app/musterd/journal_log.h"
#include "platform/process.h"
#include "site/site_folder.h"

#include <QFile>
#include <QTimer>

namespace muster::app {
namespace {

// As `LoadCredential=passphrase:…` or `LoadCredentialEncrypted=` hands it over.
Arguments withCredential(Arguments arguments)
{
    const QString credential = qEnvironmentVariable("CREDENTIALS_DIRECTORY") + "/passphrase";
    if (!arguments.has(passphraseSource.option) && !qEnvironmentVariableIsEmpty("CREDENTIALS_DIRECTORY") &&
        QFile::exists(credential)) {
        arguments.add(passphraseSource.option, {credential});
    }
    return arguments;
}

ExitStatus serve(const Arguments& arguments)
{
    const QString folder = arguments.value("--site");
    if (!site::holdsSite(folder)) {
        fail(ErrorCode::NotFound, QString("There is no site in %1.").arg(folder),
             "Check the path, or make one with `musterctl site init`.");
    }
    std::optional passphrase = readPassphraseUnless(site::hasToken(folder), withCredential(arguments));
    logForJournal();

    // From here on, a signal waits for the event loop and then stops the site in good order.
    QObject listener;
    bool stopped = false;
    QEventLoop loop;
    platform::onTermination(&listener, [&] {
        stopped = true;
        loop.quit();
    });

    const SystemClock clock;
    crypto::SystemRandom random;
    const site::HostedSite hosted(folder, *passphrase, site::Serve::Yes, {clock, random});
    passphrase.reset();

    const std::unique_ptr<api::Client> client = hosted.connect(platform::accountName());
    const api::SiteStatusView status = api::call(*client, api::SiteStatus{});
    printMessage(
        QString("Serving %1%2 at %3 and %4")
            .arg(status.domain, status.drill ? " as a DRILL, which contacts nobody," : "", status.sipUri, status.url));
    for (const api::Problem& problem : status.problems) {
        if (problem.grave) {
            printMessage(problem.detail);
        }
    }
    AuditJournal journal(*client, folder);
    for (auto wait = journal.logNewRows(); !stopped; wait = journal.logNewRows()) {
        QTimer::singleShot(wait, &loop, &QEventLoop::quit);
        loop.exec();
    }
    return ExitStatus::Done;
}

} // namespace
} // namespace muster::app

int main(int argc, char** argv)
{
    using namespace muster::app;
    const Command program{
        .name = "musterd",
        .summary = "Serves a Muster site to its radios until SIGTERM",
        .parameters = {option("--site", "DIR", "The site's folder").required(), passphraseOption()},
        .examples = {"musterd --site county", "musterd --site county --passphrase-file passphrase.txt"},
        .run = serve,
    };
    return runProgram(argc, argv, program);
}
