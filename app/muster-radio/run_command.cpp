#include "app/common/output.h"
#include "app/muster-radio/commands.h"
#include "platform/process.h"
#include "radio/fleet.h"

#include <QEventLoop>
#include <QTimer>

namespace muster::app {
namespace {

/// How many radios are on line, and then each reason why others are not, with whom it concerns.
QStringList describeFleet(const std::vector<radio::RadioStatus>& radios)
{
    QMap<QString, QStringList> namesByFailure;
    for (const radio::RadioStatus& radio : radios) {
        if (radio.failure) {
            namesByFailure[QString::fromUtf8(radio.failure->what())].append(radio.user.userPart());
        }
    }
    const auto online = std::ranges::count(radios, radio::LinkState::Online, &radio::RadioStatus::link);
    QStringList lines{QString("%1 of %2 on line").arg(online).arg(counted(std::ssize(radios), "radio"))};
    for (auto failure = namesByFailure.cbegin(); failure != namesByFailure.cend(); ++failure) {
        lines.append(QString("%1 will try again. %2").arg(listed(failure.value(), 3), failure.key()));
    }
    return lines;
}

void warnOfUnknownGroups(const radio::Fleet& fleet, QStringList groups)
{
    for (const radio::RadioStatus& radio : fleet.status()) {
        for (const radio::JoinedGroup& joined : fleet.stateOf(radio.path).groups) {
            groups.removeIf([&](const QString& text) { return radio::isCalled(joined.id, joined.name, text); });
        }
    }
    for (const QString& group : std::as_const(groups)) {
        printMessage(
            QString("No radio here is in a group called %1. Any that joins one will affiliate.").arg(quoted(group)));
    }
}

ExitStatus runRadios(const Arguments& arguments)
{
    QEventLoop loop;
    platform::onTermination(&loop, [&] { loop.quit(); });

    const SystemClock clock;
    crypto::SystemRandom random;
    radio::Fleet fleet(clock, random);
    fleet.add(arguments.values("PATH"), radio::Fleet::Start::Off,
              {.confirms = !arguments.has("--no-confirm"),
               .rgkSeed = !arguments.has("--no-seeds"),
               .radioCheck = !arguments.has("--no-radio-check")});
    QStringList affiliations = arguments.values("--affiliate");
    fleet.alwaysAffiliateTo(affiliations);
    fleet.switchAllOn();

    QStringList told;
    QTimer reporter;
    QObject::connect(&reporter, &QTimer::timeout, &reporter, [&] {
        const std::vector<radio::RadioStatus> radios = fleet.status();
        if (!affiliations.isEmpty() && fleet.onlineCount() == std::ssize(radios)) {
            warnOfUnknownGroups(fleet, std::exchange(affiliations, {}));
        }
        const QStringList lines = describeFleet(radios);
        for (const QString& line : lines) {
            if (!told.contains(line)) {
                printMessage(line);
            }
        }
        told = lines;
    });
    reporter.start(std::chrono::seconds(1));
    loop.exec();
    return ExitStatus::Done;
}

} // namespace

Command runCommand()
{
    return {.name = "run",
            .summary = "Runs radios until SIGTERM",
            .parameters = {argumentList("PATH", "Enrolment files, or folders of them"),
                           flag("--no-confirm", "Do not declare +muster.confirms, like another maker's radio"),
                           flag("--no-seeds", "Do not declare +muster.rgk-seed, like another maker's radio"),
                           flag("--no-radio-check", "Do not declare +muster.radio-check, like another maker's radio"),
                           listOption("--affiliate", "GROUP",
                                      "Groups that each radio affiliates to, if its user is in them")},
            .examples = {"muster-radio run radios/", "muster-radio run engine1.radio medic4.radio",
                         "muster-radio run radios/ --affiliate \"Fire North\""},
            .run = runRadios};
}

} // namespace muster::app
