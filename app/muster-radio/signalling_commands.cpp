#include "app/common/output.h"
#include "app/muster-radio/commands.h"
#include "app/muster-radio/one_shot_radio.h"
#include "model/text.h"
#include "platform/files.h"

namespace muster::app {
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

} // namespace muster::app
