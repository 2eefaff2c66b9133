#include "radio/regroup_wishes.h"

#include "model/text.h"

#include <QRegularExpression>

namespace muster::radio {
namespace {

GroupId inventRegroupId(const QString& name, const std::string& domain, crypto::Random& random)
{
    constexpr qsizetype longestStem = 40;
    QStringList words = name.toLower().left(longestStem).split(QRegularExpression("[^a-z0-9]"), Qt::SkipEmptyParts);
    words.append(QString::fromStdString(toHex(random.bytes(4))));
    return GroupId::parse(words.join(u'-'), QString::fromStdString(domain));
}

} // namespace

documents::RegroupBody creationOf(const NewRegroup& regroup, const std::string& domain, Capabilities capabilities,
                                  crypto::Random& random)
{
    if (regroup.groups.empty() == regroup.users.empty()) {
        fail(ErrorCode::InvalidValue, "A regroup is made of groups or of users.", "Give one of the two lists.");
    }
    if (regroup.preconfiguredGroup.isNull()) {
        fail(ErrorCode::InvalidValue, "A regroup needs a preconfigured group.", "Name one that this user is in.");
    }
    if (regroup.seeded && !capabilities.rgkSeed) {
        fail(ErrorCode::Unsupported, "This radio knows no seeds.", "Let the regroup inherit its key.");
    }
    return {.regroup = regroup.id.isNull() ? inventRegroupId(regroup.name, domain, random) : regroup.id,
            .preconfiguredGroup = regroup.preconfiguredGroup,
            .groups = regroup.groups,
            .users = regroup.users,
            .name = regroup.name,
            .seed = regroup.seeded ? std::optional(random.secret<mikey::RgkSeed>()) : std::nullopt};
}

documents::RegroupBody removalOf(const GroupId& regroup, const RadioState& state)
{
    const JoinedRegroup* known = state.regroup(regroup);
    return {.action = documents::RegroupBody::Action::Remove,
            .regroup = regroup,
            .preconfiguredGroup = known != nullptr ? known->preconfiguredGroup : GroupId()};
}

} // namespace muster::radio
