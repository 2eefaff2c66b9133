#include "model/text.h"
#include "radio/keyring.h"

// The part of the keyring that follows the user's groups: joining, affiliating, calling and leaving.
namespace muster::radio {

void Keyring::setGroups(std::vector<JoinedGroup> groups)
{
    for (JoinedGroup& group : groups) {
        const auto meansIt = [&](const QString& text) { return isCalled(group.id, group.name, text); };
        group.affiliated = group.affiliated || std::ranges::any_of(m_alwaysAffiliated, meansIt);
        if (const JoinedGroup* held = m_state.group(group.id)) {
            group.affiliated = group.affiliated || held->affiliated;
            group.receiveOnly = held->receiveOnly;
            group.inClear = held->inClear;
        }
    }
    // A notice may come before the profile that has its preconfigured group, so only a group that it had is left.
    for (const JoinedGroup& held : m_state.groups) {
        if (std::ranges::find(groups, held.id, &JoinedGroup::id) != groups.end()) {
            continue;
        }
        if (isCallingIn(held.id)) {
            groups.emplace_back(held).leaving = true;
        } else {
            wipeKeysOf(held.id);
        }
    }
    m_state.groups = std::move(groups);
}

void Keyring::affiliate(const GroupId& group)
{
    joined(group).affiliated = true;
}

void Keyring::setTerms(const GroupId& group, bool receiveOnly, bool inClear)
{
    JoinedGroup& held = joined(group);
    held.receiveOnly = receiveOnly;
    held.inClear = inClear;
}

void Keyring::beginCall(const GroupId& group)
{
    if (!m_call.isNull() && m_call != group) {
        fail(ErrorCode::Conflict, QString("This radio is in a call in %1.").arg(m_call.text()), "End that first.");
    }
    m_call = m_state.regroup(group) != nullptr ? group : joined(group).id;
}

bool Keyring::endCall()
{
    m_call = {};
    for (const JoinedGroup& group : m_state.groups) {
        if (group.leaving) {
            wipeKeysOf(group.id);
        }
    }
    return std::erase_if(m_state.groups, [](const JoinedGroup& group) { return group.leaving; }) > 0;
}

bool Keyring::isCallingIn(const GroupId& group) const
{
    const JoinedRegroup* regroup = m_state.regroup(m_call);
    return group == (regroup != nullptr ? regroup->preconfiguredGroup : m_call);
}

JoinedGroup& Keyring::joined(const GroupId& group)
{
    const auto found = std::ranges::find(m_state.groups, group, &JoinedGroup::id);
    if (found == m_state.groups.end()) {
        fail(ErrorCode::NotFound, QString("This radio's profile does not list the group %1.").arg(group.text()),
             "Ask a dispatcher to add its user to the group.");
    }
    return *found;
}

void Keyring::wipeKeysOf(const GroupId& group)
{
    std::erase_if(m_state.groupKeys, [&](const GroupKey& key) { return key.group == group; });
    std::erase_if(m_state.musiks, [&](const Musik& key) { return key.group == group; });
    std::erase_if(m_state.regroups, [&](const JoinedRegroup& regroup) { return regroup.preconfiguredGroup == group; });
    std::erase_if(m_state.regroupKeys, [&](const RegroupKey& key) {
        return key.preconfiguredGroup == group || m_state.regroup(key.regroup) == nullptr;
    });
}

} // namespace muster::radio
