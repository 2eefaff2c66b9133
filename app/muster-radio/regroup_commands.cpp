#include "app/common/output.h"
#include "app/muster-radio/commands.h"
#include "app/muster-radio/one_shot_radio.h"
#include "model/text.h"

#include <QDeadlineTimer>
#include <QJsonObject>

namespace muster::app {
namespace {

using client::RegroupAnswer;

/// After an acceptance it stays a little for its own notice, so that the site need not show it as pending.
RegroupAnswer ask(OneShotRadio& radio, const std::function<void(client::RegroupCallback)>& request, bool isCreation)
{
    std::optional<Outcome<RegroupAnswer>> outcome;
    request([&](const Outcome<RegroupAnswer>& answer) { outcome = answer; });
    OneShotRadio::runUntil([&] { return outcome.has_value(); });

    const RegroupAnswer& answer = outcome->value();
    const QDeadlineTimer patience(std::chrono::seconds(5));
    OneShotRadio::runUntil([&] {
        const bool isIn = radio.softwareRadio().state().regroup(answer.regroup) != nullptr;
        return !answer.accepted() || isIn == isCreation || patience.hasExpired();
    });
    return answer;
}

ExitStatus printAnswer(const RegroupAnswer& answer, const Arguments& arguments, const QString& success)
{
    const QJsonValue warning = answer.warning ? QJsonValue(static_cast<int>(*answer.warning)) : QJsonValue();
    if (arguments.has("--json")) {
        printJson(QJsonObject{{"id", answer.regroup.text()},
                              {"accepted", answer.accepted()},
                              {"status", answer.status},
                              {"warning", warning},
                              {"message", answer.words}});
    } else if (answer.accepted()) {
        printLine(success.arg(answer.regroup.text()));
    }
    if (answer.accepted()) {
        return ExitStatus::Done;
    }
    const QString detail =
        answer.warning ? ", warning " + QString::fromStdString(documents::textOf(*answer.warning)) : "";
    fail(ErrorCode::Refused, QString("Refused with %1%2.").arg(answer.status).arg(detail), answer.words);
}

ExitStatus createRegroup(const Arguments& arguments)
{
    if (arguments.has("--groups") == arguments.has("--users")) {
        fail(ErrorCode::WrongCall, "A regroup is made of groups or of users.", "Give either --groups or --users.");
    }
    OneShotRadio radio(arguments.value("FILE"));
    radio::NewRegroup regroup{.name = arguments.value("NAME"),
                              .preconfiguredGroup = radio.groupCalled(arguments.value("--preconfigured")),
                              .seeded = arguments.value("--keying") != "inherited"};
    for (const QString& group : arguments.values("--groups")) {
        regroup.groups.push_back(radio.groupCalled(group));
    }
    for (const QString& user : arguments.values("--users")) {
        regroup.users.push_back(UserId::parse(user, radio.domain()));
    }
    if (arguments.has("--id")) {
        regroup.id = GroupId::parse(arguments.value("--id"), radio.domain());
    }
    const auto request = [&](client::RegroupCallback done) {
        radio.softwareRadio().requestRegroup(regroup, std::move(done));
    };
    return printAnswer(ask(radio, request, true), arguments, "The site made the regroup %1");
}

ExitStatus endRegroup(const Arguments& arguments)
{
    OneShotRadio radio(arguments.value("FILE"));
    const GroupId regroup = radio.groupCalled(arguments.value("ID"));
    const auto request = [&](client::RegroupCallback done) {
        radio.softwareRadio().requestRemoval(regroup, std::move(done));
    };
    return printAnswer(ask(radio, request, false), arguments, "The site ended the regroup %1");
}

} // namespace

Command regroupCommand()
{
    return {
        .name = "regroup",
        .summary = "Brings a radio on line and has it ask for a regroup",
        .parameters = {OneShotRadio::fileArgument(), argument("NAME", "What people will call the regroup"),
                       listOption("--groups", "ID", "The groups to join together"),
                       listOption("--users", "ID", "Or the users"),
                       option("--preconfigured", "ID", "The preconfigured group that keys it").required(),
                       option("--keying", "KEYING", "With a fresh seed, unless it is to inherit that group's key")
                           .oneOf({"seeded", "inherited"}),
                       option("--id", "ID", "The regroup's ID, in place of one made from its name"),
                       flag("--json", "Print JSON")},
        .examples = {"muster-radio regroup chief1.radio \"Harbour Fire\" --users engine1 medic4 --preconfigured spare"},
        .run = createRegroup};
}

Command endRegroupCommand()
{
    return {.name = "end-regroup",
            .summary = "Brings a radio on line and has it ask for a regroup's end",
            .parameters = {OneShotRadio::fileArgument(),
                           argument("ID", "The regroup's ID, or its name if the radio is in it"),
                           flag("--json", "Print JSON")},
            .examples = {"muster-radio end-regroup chief1.radio \"Harbour Fire\""},
            .run = endRegroup};
}

} // namespace muster::app
