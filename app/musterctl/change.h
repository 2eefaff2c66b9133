#pragma once

#include "api/regroup_requests.h"
#include "app/musterctl/delivery_wait.h"

namespace muster::app {

Parameter dryRunFlag();
/// `parameters`, and then `--dry-run` and `--wait`.
std::vector<Parameter> changeParameters(std::vector<Parameter> parameters);
/// `--name yes|no`
Parameter yesOrNoOption(const QString& name, const QString& help);
std::optional<bool> yesOrNo(const Arguments& arguments, const QString& name);

template <NamedEnum Enum>
QStringList choicesOf()
{
    const EnumNames names = namesOf(Enum{});
    return {names.begin(), names.end()};
}

void printReport(const api::Report& report);
void printReport(const api::RegroupReport& report);

/// How every command that changes the site goes: make or preview the change, print the report, and wait if asked to.
class Change {
public:
    explicit Change(const Arguments& arguments) : m_arguments(arguments), m_wait(arguments), m_site(arguments) {}

    const SiteLink& site() const { return m_site; }

    template <typename Request>
    ExitStatus make(const Request& request) const
    {
        const auto report = m_site.call(request, m_arguments.has("--dry-run"));
        printReply(m_arguments, report, [](const auto& shown) { printReport(shown); });
        return awaitRadios(report);
    }

private:
    ExitStatus awaitRadios(const api::Report& report) const;

    Arguments m_arguments;
    DeliveryWait m_wait;
    SiteLink m_site;
};

} // namespace muster::app
