#include "site/operators/access/refusal_log.h"

#include "site/ledger/change.h"
#include "site/ledger/log.h"

namespace muster::site {

RefusalLog::~RefusalLog()
{
    for (const auto& [name, hour] : m_hours) {
        close(name, hour);
    }
}

void RefusalLog::record(const Caller& caller, const QString& request, const QString& why)
{
    closeHours();
    const qint64 number = ++m_hours.try_emplace(caller.name, Hour{m_ledger.now()}).first->second.refusals;
    if (number <= mostInAnHour) {
        write(caller, request, number < mostInAnHour ? why : why + " Further refusals in this hour are only counted.");
    }
}

void RefusalLog::recordStranger(const Workstation& workstation, const QString& request, const QString& why)
{
    record({.name = strangerName, .workstation = workstation}, request, why);
}

void RefusalLog::closeHours()
{
    for (auto each = m_hours.begin(); each != m_hours.end();) {
        if (std::chrono::abs(m_ledger.now() - each->second.began) < std::chrono::hours(1)) {
            ++each;
            continue;
        }
        close(each->first, each->second);
        each = m_hours.erase(each);
    }
}

void RefusalLog::close(const QString& name, const Hour& hour)
{
    if (hour.refusals > mostInAnHour) {
        write({.name = name}, {},
              QString("Refused %1 in the hour from %2.")
                  .arg(counted(hour.refusals - mostInAnHour, "more request"), isoTime(hour.began)));
    }
}

void RefusalLog::write(const Caller& caller, const QString& request, const QString& detail)
{
    logFailure("Recording a refusal", [&] {
        const WriteLock writeLock(m_ledger);
        Change change(m_ledger, {caller.name, caller.workstation.text()});
        change.describe(request, detail);
        change.commit(action);
    });
}

} // namespace muster::site
