#include "app/musterctl/site_link.h"

#include "api/requests/site_requests.h"
#include "app/common/passphrase.h"
#include "model/name_order.h"
#include "platform/process.h"
#include "site/site_folder.h"

namespace muster::app {

QString siteFolderOf(const Arguments& arguments)
{
    if (arguments.has("--connect")) {
        fail(ErrorCode::WrongCall, "This command works on a site's folder, and not with --connect.",
             "Run it on the site's machine, with --site DIR.");
    }
    if (arguments.value("--site").isEmpty()) {
        fail(ErrorCode::WrongCall, "--site DIR is missing.", "Name the site's folder, or sign in with --connect.");
    }
    return arguments.value("--site");
}

SiteLink::SiteLink(const Arguments& arguments)
{
    if (arguments.has("--connect")) {
        signIn(arguments);
        return;
    }
    // `--site` gives every right, which somebody who names an operator does not expect.
    if (arguments.has("--operator") || arguments.has("--ca")) {
        fail(ErrorCode::WrongCall, "--operator and --ca go with --connect.", "Give --connect URL in place of --site.");
    }
    const QString folder = siteFolderOf(arguments);
    if (!site::holdsSite(folder)) {
        fail(ErrorCode::NotFound, QString("There is no site in %1.").arg(folder),
             "Check the path, or make one with `musterctl site init`.");
    }
    m_client = site::reachSite(folder, readPassphraseUnless(site::hasToken(folder), arguments), platform::accountName(),
                               {m_clock, m_random});
}

void SiteLink::signIn(const Arguments& arguments)
{
    if (arguments.has("--site")) {
        fail(ErrorCode::WrongCall, "--site and --connect each name a site.", "Give one of the two.");
    }
    const api::SignInDetails details{arguments.value("--connect"), arguments.value("--ca"),
                                     arguments.value("--operator")};
    if (details.caFile.isEmpty() || details.name.isEmpty()) {
        fail(ErrorCode::WrongCall, "--connect needs --ca FILE and --operator NAME.",
             "The file is a copy of ca.pem from the site's folder.");
    }
    m_password = readSecret(arguments, passwordSource);
    m_signIn = std::make_unique<api::SignInClient>(details, m_password.reveal());
    m_client = m_signIn->connect();
}

QList<api::GroupSummary> SiteLink::board() const
{
    QList<api::GroupSummary> groups = call(api::SiteBoard{}).groups;
    std::ranges::sort(groups, comesBefore, &api::GroupSummary::name);
    return groups;
}

} // namespace muster::app
