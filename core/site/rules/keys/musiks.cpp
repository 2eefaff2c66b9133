#include "site/rules/keys/musiks.h"

#include "model/text.h"
#include "site/rules/keys/rekeying.h"
#include "transport/addresses.h"

#include <QRegularExpression>

namespace muster::site {
namespace {

MbmsBearer checkedBearer(const api::BearerView& given)
{
    constexpr int largestNumber = 0xffff;
    static const QRegularExpression twelveDigits("^[0-9a-f]{12}$");
    MbmsBearer bearer{
        checkedName(given.name), given.tmgi.trimmed().toLower(), given.areas, given.address.trimmed(), given.port,
        given.carriesKey};
    if (!twelveDigits.match(bearer.tmgi).hasMatch()) {
        fail(ErrorCode::InvalidValue, quoted(given.tmgi) + " is not a TMGI.", "Write its twelve hex digits.");
    }
    std::ranges::sort(bearer.areas);
    bearer.areas.erase(std::unique(bearer.areas.begin(), bearer.areas.end()), bearer.areas.end());
    if (bearer.areas.isEmpty() || bearer.areas.first() < 0 || bearer.areas.last() > largestNumber) {
        fail(ErrorCode::InvalidValue, "A bearer has at least one service area, each from 0 to 65535.");
    }
    if (!transport::isMulticast(bearer.address.toStdString()) || bearer.port < 1 || bearer.port > largestNumber) {
        fail(ErrorCode::InvalidValue, "A bearer has a multicast address, and a port from 1 to 65535.",
             "Give one such as 239.1.1.1.");
    }
    return bearer;
}

const MbmsBearer* bearerCalled(const SiteState& state, const QString& text)
{
    for (const auto& [tmgi, bearer] : state.bearers()) {
        if (QStringList{tmgi, bearer.name}.contains(text.simplified(), Qt::CaseInsensitive)) {
            return &bearer;
        }
    }
    return nullptr;
}

} // namespace

void fitMusik(Change& change, const KeyOwner& owner, bool isWanted)
{
    if (!isWanted) {
        revokeGmks(change, owner);
    } else if (change.state().activeKey(owner) == nullptr) {
        rotateGmk(change, owner);
    }
}

void setBearer(Change& change, const api::BearerSet& request)
{
    const MbmsBearer bearer = checkedBearer(request);
    const MbmsBearer* namesake = bearerCalled(change.state(), bearer.name);
    if (namesake != nullptr && namesake->tmgi != bearer.tmgi) {
        fail(ErrorCode::AlreadyExists, QString("There is already a bearer named %1.").arg(quoted(namesake->name)),
             "Choose another name.");
    }
    if (namesake == nullptr || *namesake != bearer) {
        change.put(bearer);
    }
    fitMusik(change, KeyOwner::defaultMusik(), true);
    change.describe(bearer.name, QString("The bearer %1 is announced to every radio, for %2.")
                                     .arg(bearer.name, counted(bearer.areas.size(), "service area")));
}

void removeBearer(Change& change, const api::BearerRemove& request)
{
    const MbmsBearer* bearer = bearerCalled(change.state(), request.bearer);
    if (bearer == nullptr) {
        fail(ErrorCode::NotFound, QString("There is no bearer %1.").arg(quoted(request.bearer)),
             "Check the list of bearers.");
    }
    change.describe(bearer->name, QString("The bearer %1 is cancelled.").arg(bearer->name));
    change.erase(*bearer);
    fitMusik(change, KeyOwner::defaultMusik(), !change.state().bearers().empty());
}

} // namespace muster::site
