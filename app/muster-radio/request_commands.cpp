#include "app/common/output.h"
#include "app/muster-radio/commands.h"
#include "app/muster-radio/one_shot_radio.h"
#include "model/text.h"
#include "platform/files.h"

#include <QDeadlineTimer>
#include <QJsonObject>

namespace muster::app {
namespace {

ExitStatus affiliateRadio(const Arguments& arguments)
{
    OneShotRadio radio(arguments.value("FILE"), {arguments.value("GROUP")});
    const GroupId group = radio.groupCalled(arguments.value("GROUP"));
    const radio::RadioState& state = radio.softwareRadio().state();
    if (const radio::JoinedRegroup* regroup = state.regroup(group)) {
        fail(ErrorCode::InvalidValue, QString("%1 is a regroup.").arg(nameOfGroup(group, state)),
             QString("Affiliate to its preconfigured group, %1.").arg(nameOfGroup(regroup->preconfiguredGroup, state)));
    }
    radio.softwareRadio().affiliate(group);
    const radio::GroupKey* key = state.currentGmk(group, SystemClock().now());
    printLine(QString("Affiliated to %1, with %2")
                  .arg(nameOfGroup(group, state),
                       key != nullptr ? "key " + QString::fromStdString(key->id.toHex()) : "no key yet"));
    return ExitStatus::Done;
}

ExitStatus sendAlert(const Arguments& arguments)
{
    OneShotRadio radio(arguments.value("FILE"));
    const GroupId group = radio.groupCalled(arguments.value("GROUP"));
    const bool raise = !arguments.has("--cancel");
    OneShotRadio::awaitAnswer([&](const auto& done) { radio.softwareRadio().alert(group, raise, done); });
    printLine(QString(raise ? "The site shows this user's emergency alert in %1" : "This user has no alert in %1 now")
                  .arg(nameOfGroup(group, radio.softwareRadio().state())));
    return ExitStatus::Done;
}

} // namespace

Command affiliateCommand()
{
    return {.name = "affiliate",
            .summary = "Brings a radio on line and affiliates it to a group, until it leaves that group",
            .parameters = {OneShotRadio::fileArgument(), argument("GROUP", "One of its user's groups, by name or ID")},
            .examples = {"muster-radio affiliate engine1.radio \"Fire North\""},
            .run = affiliateRadio};
}

Command alertCommand()
{
    return {.name = "alert",
            .summary = "Brings a radio on line and has it raise an emergency alert",
            .parameters = {OneShotRadio::fileArgument(), argument("GROUP", "A group or regroup, by name or ID"),
                           flag("--cancel", "Cancel the alert")},
            .examples = {"muster-radio alert engine1.radio \"Fire North\"",
                         "muster-radio alert engine1.radio \"Fire North\" --cancel"},
            .run = sendAlert};
}

namespace {

ExitStatus enterArea(const Arguments& arguments)
{
    const int area = *arguments.integer("AREA", 0, 0xffff);
    OneShotRadio radio(arguments.value("FILE"));
    OneShotRadio::awaitAnswer([&](const auto& done) { radio.softwareRadio().reportArea(area, done); });
    printLine(QString("The site knows that this radio is in service area %1").arg(area));
    return ExitStatus::Done;
}

ExitStatus sendInterSd(const Arguments& arguments)
{
    constexpr std::size_t largestPayload = 0xffff;
    const Bytes payload = platform::readFile(arguments.value("PAYLOAD"), largestPayload);
    OneShotRadio radio(arguments.value("FILE"));
    OneShotRadio::awaitAnswer([&](const auto& done) { radio.softwareRadio().sendInterSd(payload, done); });
    printLine("The site has passed " + counted(std::ssize(payload), "octet") + " to its interworking function");
    return ExitStatus::Done;
}

} // namespace

Command areaCommand()
{
    return {.name = "enter-area",
            .summary = "Brings a radio on line and has it report an MBMS service area",
            .parameters = {OneShotRadio::fileArgument(), argument("AREA", "The area's number")},
            .examples = {"muster-radio enter-area engine1.radio 7"},
            .run = enterArea};
}

Command interSdCommand()
{
    return {.name = "inter-sd",
            .summary = "Brings a radio on line and has it send an InterSD message to the interworking function",
            .parameters = {OneShotRadio::fileArgument(), argument("PAYLOAD", "A file, which is sent as it is")},
            .examples = {"muster-radio inter-sd engine1.radio hello.kmm"},
            .run = sendInterSd};
}

namespace {

using client::RegroupAnswer;

/// Once its request is accepted, the radio waits briefly for the notification, so the site shows no pending radio.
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
