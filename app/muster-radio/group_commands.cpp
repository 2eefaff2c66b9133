#include "app/common/output.h"
#include "app/muster-radio/commands.h"
#include "app/muster-radio/group_names.h"
#include "app/muster-radio/one_shot_radio.h"
#include "model/text.h"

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

} // namespace muster::app
