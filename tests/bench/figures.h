#pragma once

#include <QString>

#include <chrono>
#include <functional>
#include <vector>

namespace muster::bench {

using Seconds = std::chrono::duration<double>;

Seconds wallTimeOf(const std::function<void()>& work);
/// On the calling thread.
Seconds cpuTimeOf(const std::function<void()>& work);
double medianOf(std::vector<double> values);

/// Prints what was measured, and then each ratio beside its target.
class Figures {
public:
    static void note(const QString& what, double value, const QString& unit);
    void atLeast(const QString& what, double ratio, double target) { judge(what, ratio, ratio >= target, "≥", target); }
    void atMost(const QString& what, double ratio, double target) { judge(what, ratio, ratio <= target, "≤", target); }

    /// Returns whether all were met.
    bool printVerdicts() const;

private:
    void judge(const QString& what, double ratio, bool met, const QString& relation, double target);

    std::vector<QString> m_verdicts;
    bool m_allMet = true;
};

} // namespace muster::bench
