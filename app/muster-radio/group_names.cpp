#include "app/muster-radio/group_names.h"

#include "model/text.h"

namespace muster::app {

GroupId groupCalled(const QString& text, const radio::RadioState& state, const documents::Enrolment& enrolment)
{
    const auto isMeant = [&](const auto& known) { return radio::isCalled(known.id, known.name, text); };
    if (const auto group = std::ranges::find_if(state.groups, isMeant); group != state.groups.end()) {
        return group->id;
    }
    if (const auto regroup = std::ranges::find_if(state.regroups, isMeant); regroup != state.regroups.end()) {
        return regroup->id;
    }
    try {
        return GroupId::parse(text, QString::fromStdString(enrolment.site.domain));
    } catch (const Error&) {
        fail(ErrorCode::NotFound, QString("This radio is in no group or regroup called %1.").arg(quoted(text)),
             "Check the spelling, or give its MC ID.");
    }
}

QString nameOfGroup(const GroupId& id, const radio::RadioState& state)
{
    const radio::JoinedGroup* group = state.group(id);
    const radio::JoinedRegroup* regroup = state.regroup(id);
    const QString name = group != nullptr ? group->name : regroup != nullptr ? regroup->name : QString();
    return name.isEmpty() ? id.text() : name;
}

} // namespace muster::app
