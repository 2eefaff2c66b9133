#include "app/musterctl/site_link.h"

#include "api/site_requests.h"
#include "app/common/passphrase.h"
#include "model/name_order.h"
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

QList<api::GroupSummary> SiteLink::board() const
{
    QList<api::GroupSummary> groups = call(api::SiteBoard{}).groups;
    std::ranges::sort(groups, comesBefore, &api::GroupSummary::name);
    return groups;
}

} // namespace muster::app
