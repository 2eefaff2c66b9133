#include "app/musterctl/delivery_wait.h"

#include "api/requests/site_requests.h"

#include <QDeadlineTimer>

#include <cmath>
#include <thread>

namespace muster::app {

QString answersOwed(const SiteLink& site, const QStringList& groups)
{
    const int awaited = groups.isEmpty() ? 0 : site.call(api::DeliveryProgress{groups}).awaited;
    return awaited == 0 ? QString() : counted(awaited, "answer") + " still owed by connected radios";
}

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

ExitStatus DeliveryWait::until(const std::function<QString()>& outstanding) const
{
    if (!m_limit) {
        return ExitStatus::Done;
    }
    constexpr std::chrono::milliseconds pollInterval{50};
    const QDeadlineTimer deadline(*m_limit);
    for (QString rest = outstanding(); !rest.isEmpty(); rest = outstanding()) {
        if (deadline.hasExpired()) {
            printMessage(QString("The wait ran out with %1. The site keeps trying.").arg(rest));
            return ExitStatus::WaitRanOut;
        }
        std::this_thread::sleep_for(pollInterval);
    }
    return ExitStatus::Done;
}

ExitStatus DeliveryWait::untilAnswered(const SiteLink& site, const QStringList& groups) const
{
    return until([&] { return answersOwed(site, groups); });
}

} // namespace muster::app
