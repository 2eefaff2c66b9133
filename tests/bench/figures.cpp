#include "tests/bench/figures.h"

#include <ctime>
#include <iostream>

namespace muster::bench {
namespace {

Seconds timeOn(clockid_t clock, const std::function<void()>& work)
{
    const auto now = [clock] {
        timespec time{};
        clock_gettime(clock, &time);
        return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
    };
    const auto start = now();
    work();
    return now() - start;
}

QString figureLine(const QString& what, double value)
{
    return what.leftJustified(76) + QString::number(value, 'f', 2).rightJustified(10);
}

} // namespace

Seconds wallTimeOf(const std::function<void()>& work)
{
    return timeOn(CLOCK_MONOTONIC, work);
}

Seconds cpuTimeOf(const std::function<void()>& work)
{
    return timeOn(CLOCK_THREAD_CPUTIME_ID, work);
}

double medianOf(std::vector<double> values)
{
    std::ranges::sort(values);
    return values.at(values.size() / 2);
}

void Figures::note(const QString& what, double value, const QString& unit)
{
    std::cout << (figureLine(what, value) + u' ' + unit).toStdString() << '\n' << std::flush;
}

void Figures::judge(const QString& what, double ratio, bool met, const QString& relation, double target)
{
    m_allMet = m_allMet && met;
    m_verdicts.push_back(figureLine(what, ratio) +
                         QString("  %1 %2  %3").arg(relation).arg(target, -4).arg(met ? "met" : "FALLS SHORT"));
}

bool Figures::printVerdicts() const
{
    std::cout << '\n';
    for (const QString& verdict : m_verdicts) {
        std::cout << verdict.toStdString() << '\n';
    }
    return m_allMet;
}

} // namespace muster::bench
