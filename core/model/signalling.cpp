#include "model/signalling.h"

#include "model/name_order.h"

namespace muster {
namespace {

constexpr QLatin1StringView musikScheme("musik:");
constexpr QLatin1StringView cskScheme("csk:");

} // namespace

GroupId defaultMusikOwner()
{
    return GroupId::stored(musikScheme);
}

GroupId musikOwnerFor(const GroupId& group)
{
    return GroupId::stored(musikScheme + group.text());
}

bool isMusikOwner(const GroupId& id)
{
    return id.text().startsWith(musikScheme);
}

GroupId groupSegregatedBy(const GroupId& owner)
{
    return isMusikOwner(owner) ? GroupId::stored(owner.text().sliced(musikScheme.size())) : GroupId();
}

QList<GroupId> musikOwnersOf(const SiteState& state)
{
    QList<GroupId> owners;
    for (const auto& [id, group] : state.groups()) {
        if (group.segregated) {
            owners.append(musikOwnerFor(id));
        }
    }
    std::ranges::sort(owners, comesBefore, [&state](const GroupId& owner) { return state.nameOf(owner); });
    if (!state.bearers().empty()) {
        owners.prepend(defaultMusikOwner());
    }
    return owners;
}

GroupId cskOwnerFor(RadioNumber radio, Service service)
{
    return GroupId::stored(cskScheme + QString::number(radio.value) + u':' + nameOf(service));
}

RadioNumber radioOfCskOwner(const GroupId& owner)
{
    return {owner.text().section(u':', 1, 1).toLongLong()};
}

GroupId everyCsk()
{
    return GroupId::stored(cskScheme);
}

bool isCskOwner(const GroupId& id)
{
    return id.text().startsWith(cskScheme);
}

} // namespace muster
