#include "tests/ui/harbour_desk.h"

#include "api/client/blocking.h"
#include "api/requests/group_requests.h"
#include "api/requests/roster_requests.h"
#include "api/requests/user_requests.h"
#include "platform/files.h"
#include "radio/state_file.h"
#include "ui/tables/member_model.h"

#include <QDir>

namespace muster::tests {
namespace {

constexpr const char* harbourDomain = "harbour.example";

} // namespace

HarbourDesk::HarbourDesk()
{
    makeSite();
    window().unlockSite(path("site"), ui::Passphrase(asBytes(passphrase)));
    awaitNoDialog();
    m_fleet.emplace(environment().clock, environment().random);
    m_fleet->add({path("radios")}, radio::Fleet::Start::Off);
    for (const char* user : {"engine1", "engine2", "medic1", "patrol1", "patrol2"}) {
        switchOn(user);
    }
    const QStringList board{"GROUPS",
                            "EMS: 1 of 2 hold the current key",
                            "Fire: 2 of 2 hold the current key",
                            "Police: 2 of 2 hold the current key",
                            "PRECONFIGURED",
                            "Coast: 1 of 1 hold the current key",
                            "Mutual Aid: 4 of 5 hold the current key"};
    waitUntil("the radios to confirm their keys", [&] { return rows("groups") == board; });
}

void HarbourDesk::makeSite()
{
    const crypto::SecretBytes secret(asBytes(passphrase));
    site::createSite(path("site"), {.domain = harbourDomain, .sipPort = 0, .httpsPort = 0}, secret, environment());
    const auto site = site::reachSite(path("site"), secret, "installer", environment());
    for (const char* group : {"Coast", "Mutual Aid"}) {
        api::call(*site, api::GroupCreate{.name = group, .preconfigured = true});
    }
    api::call(*site, api::RosterImport{.users = {{"engine1", "Engine 1", {"Fire", "Mutual Aid", "Coast"}},
                                                 {"engine2", "Engine 2", {"Fire", "Mutual Aid"}},
                                                 {"medic1", "Medic 1", {"EMS", "Mutual Aid"}},
                                                 {"medic2", "Medic 2", {"EMS", "Mutual Aid"}},
                                                 {"patrol1", "Patrol 1", {"Police", "Mutual Aid"}},
                                                 {"patrol2", "Patrol 2", {"Police"}}}});
    platform::makePrivateFolder(path("radios"));
    const api::FileReport enrolled = api::call(*site, api::UserEnrol{.all = true});
    for (const api::PrivateFile& file : enrolled.files) {
        file.saveIn(path("radios"));
    }
}

void HarbourDesk::switchOn(const QString& user)
{
    m_fleet->switchOn(UserId::parse(user, harbourDomain));
}

void HarbourDesk::switchOff(const QString& user)
{
    m_fleet->switchOff(UserId::parse(user, harbourDomain));
}

void HarbourDesk::breakStorage(const QString& user)
{
    const QString file = radio::StateFile::pathFor(path("radios/" + user + ".radio"));
    waitUntil("a folder in place of " + file, [&] { return QFile::remove(file) && QDir().mkdir(file); });
}

void HarbourDesk::alert(const QString& user, const QString& group)
{
    m_fleet->alert(UserId::parse(user, harbourDomain), GroupId::parse(group, harbourDomain));
}

radio::RadioState HarbourDesk::radio(const QString& user) const
{
    return m_fleet->stateOf(UserId::parse(user, harbourDomain));
}

QString HarbourDesk::keyOn(const QString& user, const QString& group) const
{
    const auto idOf = [](const auto* key) {
        return key != nullptr ? QString::fromStdString(toHex(key->id.bytes())) : QString();
    };
    const radio::RadioState state = radio(user);
    if (const auto joined = std::ranges::find(state.regroups, group, &radio::JoinedRegroup::name);
        joined != state.regroups.end()) {
        return idOf(state.currentRgk(joined->id));
    }
    const auto joined = std::ranges::find(state.groups, group, &radio::JoinedGroup::name);
    return joined != state.groups.end() ? idOf(state.currentGmk(joined->id, SystemClock().now())) : QString();
}

void HarbourDesk::regroup(const QString& name, const QStringList& parties)
{
    press(Qt::Key_R, Qt::ControlModifier);
    for (const QString& party : parties) {
        type(party);
        press(Qt::Key_Return);
    }
    fill("name", name);
    confirm();
    waitUntil(name, [&] { return text("title") == name; });
}

QStringList HarbourDesk::states() const
{
    return rows("members", {ui::MemberModel::Name, ui::MemberModel::State});
}

} // namespace muster::tests
