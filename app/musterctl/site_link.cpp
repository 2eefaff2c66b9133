#include "app/musterctl/site_link.h"

#include "app/common/passphrase.h"
#include "platform/process.h"
#include "site/site_folder.h"

namespace muster::app {

QString siteFolderOf(const Arguments& arguments)
{
    if (arguments.value("--site").isEmpty()) {
        fail(ErrorCode::WrongCall, "--site DIR is missing.", "Name the site's folder.");
    }
    return arguments.value("--site");
}

SiteLink::SiteLink(const Arguments& arguments)
{
    const QString folder = siteFolderOf(arguments);
    if (!site::holdsSite(folder)) {
        fail(ErrorCode::NotFound, QString("There is no site in %1.").arg(folder),
             "Check the path, or make one with `musterctl site init`.");
    }
    m_client = site::reachSite(folder, readPassphrase(arguments), platform::accountName(), {m_clock, m_random});
}

} // namespace muster::app
