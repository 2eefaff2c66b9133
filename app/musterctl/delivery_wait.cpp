#include "app/musterctl/delivery_wait.h"

#include "api/site_requests.h"

#include <QDeadlineTimer>

#include <cmath>
#include <thread>

namespace muster::app {

Parameter DeliveryWait::parameter()
{
    return option("--wait", "SECONDS", "Return once every connected radio concerned has answered; else exit with 3");
}

DeliveryWait::DeliveryWait(const Arguments& arguments)
{
    const auto given = arguments.valueIfGiven("--wait");
    if (!given) {
        return;
    }
    constexpr double longest = 365.0 * 24 * 60 * 60;
    bool isNumber = false;
    const double seconds = given->toDouble(&isNumber);
    if (!isNumber || std::isnan(seconds) || seconds < 0 || seconds > longest) {
        fail(ErrorCode::WrongCall, QString("--wait takes a number of seconds, not %1.").arg(quoted(*given)));
    }
    m_limit = std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(seconds));
}

ExitStatus DeliveryWait::untilAnswered(const SiteLink& site, const QStringList& groups) const
{
    if (!m_limit || groups.isEmpty()) {
        return ExitStatus::Done;
    }
    constexpr std::chrono::milliseconds pollInterval{50};
    const QDeadlineTimer deadline(*m_limit);
    for (;;) {
        const int awaited = site.call(api::DeliveryProgress{groups}).awaited;
        if (awaited == 0) {
            return ExitStatus::Done;
        }
        if (deadline.hasExpired()) {
            printMessage(QString("The wait ran out with %1 still owed by connected radios. The site keeps trying.")
                             .arg(counted(awaited, "answer")));
            return ExitStatus::WaitRanOut;
        }
        std::this_thread::sleep_for(pollInterval);
    }
}

} // namespace muster::app
