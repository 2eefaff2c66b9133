#pragma once

#include "api/requests/regroup_requests.h"
#include "api/requests/user_requests.h"
#include "app/musterctl/option_values.h"
#include "app/musterctl/site_link.h"

namespace muster::app {

/// For `DeliveryWait::until`: the answers that connected radios owe about these groups, in words; or nothing.
QString answersOwed(const SiteLink& site, const QStringList& groups);

/// What `--wait SECONDS` asks for.
class DeliveryWait {
public:
    static Parameter parameter();

    /// Throws `WrongCall` for a bad number, so make this before changing anything.
    explicit DeliveryWait(const Arguments& arguments);

    bool isWanted() const { return m_limit.has_value(); }
    /// Asks again and again until `outstanding` is empty, or says that the time ran out "with" what it gave last.
    ExitStatus until(const std::function<QString()>& outstanding) const;
    /// Until no connected radio owes an answer about these groups.
    ExitStatus untilAnswered(const SiteLink& site, const QStringList& groups) const;

private:
    std::optional<std::chrono::milliseconds> m_limit;
};

// What a change did or would do, for people.

void printReport(const api::Report& report);
void printReport(const api::RegroupReport& report);
void printReport(const api::LockOutReport& report);

Parameter dryRunFlag();
Parameter leaveOutFlag();
/// `parameters`, and then `--dry-run`, `--basis` and `--wait`.
std::vector<Parameter> changeParameters(std::vector<Parameter> parameters);

/// The IDs of the groups and regroups whose radios are owed something.
QStringList groupsOf(const api::Report& report);

/// How every command that changes the site goes: make or preview the change, print the report, and wait if asked to.
class ChangeCommand {
public:
    explicit ChangeCommand(const Arguments& arguments) : m_arguments(arguments), m_wait(arguments), m_site(arguments) {}

    const SiteLink& site() const { return m_site; }

    template <typename Request>
    ExitStatus make(const Request& request) const
    {
        const auto report = send(request);
        printReply(m_arguments, report, [](const auto& shown) { printReport(shown); });
        return awaitRadios(report);
    }

    /// For a change whose result is in the radios' answers. With `--wait`, `follow(report, wait)` waits and gives the
    /// exit status and that result, which is printed with `printText`, or joins the report's JSON as `field`.
    template <typename Request, typename Follow, typename PrintText>
    ExitStatus makeAndFollow(const Request& request, const char* field, Follow follow, PrintText printText) const
    {
        if (m_arguments.has("--dry-run") || !m_wait.isWanted()) {
            return make(request);
        }
        const bool asJson = m_arguments.has("--json");
        const auto report = send(request);
        if (!asJson) {
            printReport(report);
        }
        const auto [status, result] = follow(report, m_wait);
        if (asJson) {
            QJsonObject json = api::toJson(report).toObject();
            json.insert(field, api::toJson(result));
            printJson(json);
        } else {
            printLine();
            printText(result);
        }
        return status;
    }

    /// For a change that may give out one file, which goes to `--out`. Its path joins the report's JSON as `file`.
    template <typename Request>
    ExitStatus makeWithFile(const Request& request) const
    {
        const QString path = m_arguments.value("--out");
        if (!path.isEmpty()) {
            requireRoomFor(path);
        }
        const auto report = send(request);
        printWithFile(report, api::toJson(report).toObject());
        return ExitStatus::Done;
    }

    /// These two are for a command that prints its report itself.
    template <typename Request>
    typename Request::Reply send(const Request& request) const
    {
        return m_site.call(request, m_arguments.has("--dry-run"), m_arguments.value("--basis"));
    }
    ExitStatus awaitRadios(const api::Report& report) const;

private:
    static void requireRoomFor(const QString& path);
    void printWithFile(const api::FileReport& report, QJsonObject json) const;

    Arguments m_arguments;
    DeliveryWait m_wait;
    SiteLink m_site;
};

} // namespace muster::app
