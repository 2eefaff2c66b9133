#include "app/common/output.h"
#include "app/muster-radio/commands.h"
#include "platform/process.h"
#include "radio/fleet.h"

#include <QEventLoop>
#include <QTimer>

namespace muster::app {
namespace {

/// How many radios are on line, and then each reason why others are not, with whom it concerns.
QStringList describeFleet(const std::vector<radio::TerminalStatus>& radios)
{
    QMap<QString, QStringList> namesByFailure;
    for (const radio::TerminalStatus& radio : radios) {
        if (radio.failure) {
            namesByFailure[QString::fromUtf8(radio.failure->what())].append(radio.user.userPart());
        }
    }
    const auto online = std::ranges::count(radios, radio::LinkState::Online, &radio::TerminalStatus::link);
    QStringList lines{QString("%1 of %2 on line").arg(online).arg(counted(std::ssize(radios), "radio"))};
    for (auto failure = namesByFailure.cbegin(); failure != namesByFailure.cend(); ++failure) {
        lines.append(QString("%1 will try again. %2").arg(listed(failure.value(), 3), failure.key()));
    }
    return lines;
}

ExitStatus runRadios(const Arguments& arguments)
{
    QEventLoop loop;
    platform::onTermination(&loop, [&] { loop.quit(); });

    const SystemClock clock;
    crypto::SystemRandom random;
    radio::Fleet fleet(clock, random);
    fleet.add(arguments.values("PATH"), radio::Fleet::Start::On,
              {.confirms = !arguments.has("--no-confirm"), .rgkSeed = !arguments.has("--no-seeds")});

    QStringList told;
    QTimer reporter;
    QObject::connect(&reporter, &QTimer::timeout, &reporter, [&] {
        const QStringList lines = describeFleet(fleet.status());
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
                           flag("--no-seeds", "Do not declare +muster.rgk-seed, like another maker's radio")},
            .examples = {"muster-radio run radios/", "muster-radio run engine1.radio medic4.radio"},
            .run = runRadios};
}

} // namespace muster::app
