#include "site/ledger/log.h"

namespace muster::site {

Q_LOGGING_CATEGORY(siteLog, "muster.site", QtWarningMsg)

bool logFailure(const char* activity, const std::function<void()>& work)
{
    try {
        work();
        return true;
    } catch (const std::exception& error) {
        qCWarning(siteLog).noquote() << activity << "failed:" << QString(error.what()).simplified();
        return false;
    }
}

} // namespace muster::site
