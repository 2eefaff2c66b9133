#include "tests/site/test_site.h"

#include "api/client/backup_download.h"
#include "api/private_file.h"
#include "model/records.h"
#include "platform/files.h"
#include "radio/voice.h"
#include "site/site_backups.h"
#include "tests/support/low_costs.h"

#include <QTest>

namespace muster::tests {

void waitUntil(const QString& what, const std::function<bool()>& condition)
{
    constexpr int patience = 60'000;
    if (!QTest::qWaitFor(condition, patience)) {
        fail(ErrorCode::TimedOut, "Waited in vain until " + what + u'.');
    }
}

TestSite::TestSite(const QStringList& users, std::uint64_t seed, const QString& ownDomain, const QString& databaseUrl)
    : m_random(seed)
{
    site::createSite(folder(), {.domain = ownDomain, .sipPort = 0, .httpsPort = 0, .databaseUrl = databaseUrl},
                     passphrase(), {m_clock, m_random, lowScryptCosts});
    platform::makePrivateFolder(m_folder.filePath("radios"));
    start();
    for (const QString& user : users) {
        ask(api::UserCreate{.id = user});
    }
    ask(api::GroupCreate{.name = everyone, .preconfigured = true, .users = users});
    for (const QString& user : users) {
        m_fleet.add({enrol(user)});
    }
    settle();
}

bool TestSite::areLinksSteady()
{
    const std::vector<radio::RadioStatus> radios = m_fleet.status();
    const auto count = [&](radio::LinkState link) {
        return std::ranges::count(radios, link, &radio::RadioStatus::link);
    };
    return count(radio::LinkState::Connecting) == 0 &&
           count(radio::LinkState::Online) + m_handsets == ask(api::SiteStatus{}).radiosOnline;
}

bool TestSite::isSettled(const QList<GroupId>& alsoInThese)
{
    const api::BoardView board = ask(api::SiteBoard{});
    api::DeliveryProgress progress;
    for (const api::GroupSummary& group : board.groups) {
        progress.groups.append(group.id.text());
    }
    for (const GroupId& group : alsoInThese) {
        progress.groups.append(group.text());
    }
    // Nothing is awaited from a radio that is connecting anew, as one may after a leap of the clock.
    return areLinksSteady() && ask(progress).awaited == 0 && areLinksSteady();
}

void TestSite::settle(const QList<GroupId>& alsoInThese)
{
    waitUntil("the radios have answered", [&] { return isSettled(alsoInThese); });
}

void TestSite::pass(std::chrono::milliseconds time)
{
    m_clock.advance(time);
    settle();
}

void TestSite::stop()
{
    m_client.reset();
    m_site.reset();
}

void TestSite::start()
{
    m_site.emplace(folder(), passphrase(), site::Serve::Yes, site::SiteEnvironment{m_clock, m_random});
    m_client = m_site->connect("tester");
}

QString TestSite::backUp()
{
    QString path = folder() + ".muster-backup";
    api::saveBackup(*m_client, path);
    return path;
}

void TestSite::loseAndRestore(const QString& backup)
{
    stop();
    QDir(folder()).removeRecursively();
    site::restoreSite(backup, folder(), passphrase(), {m_clock, m_random});
    start();
}

QString TestSite::enrol(const QString& user)
{
    return ask(api::UserEnrol{.users = {user}}).files.front().saveIn(m_folder.filePath("radios"));
}

QString TestSite::addRadio(const QString& user, radio::Capabilities capabilities)
{
    const QString path = enrol(user);
    m_fleet.add({path}, radio::Fleet::Start::On, capabilities);
    settle();
    return path;
}

void TestSite::switchOn(const QString& user)
{
    m_fleet.switchOn(userId(user));
    settle();
}

void TestSite::switchOff(const QString& user)
{
    m_fleet.switchOff(userId(user));
    settle();
}

QString TestSite::stateOf(const QString& user, const QString& group)
{
    for (const api::MemberStatus& member : status(group).members) {
        if (member.id == userId(user)) {
            return nameOf(member.state) + (member.reason.isEmpty() ? "" : ": " + member.reason);
        }
    }
    return "no member";
}

QString TestSite::keyOf(const QString& group)
{
    const std::optional<api::KeyView> key = status(group).key;
    return key ? key->id : "none";
}

Bytes TestSite::talk(const QString& user, const QString& group)
{
    return radio::talk(radio(user), userId(user), status(group).id, asBytes("mayday"), m_clock.now(), m_random);
}

QString TestSite::hear(const QString& user, ByteView packet) const
{
    const auto heard = attempt([&] { return radio::listen(radio(user), packet, m_clock.now()); });
    return QString::fromUtf8(heard.ok() ? asText(heard.value().payload) : nameOf(heard.error().code()));
}

QStringList TestSite::audited(const QString& prefix)
{
    QStringList actions;
    for (const api::AuditRow& row : ask(api::AuditList{})) {
        if (row.action.startsWith(prefix)) {
            actions.append(row.action);
        }
    }
    return actions;
}

QString TestSite::keyHeldIn(const radio::RadioState& state, const GroupId& id) const
{
    if (const radio::RegroupKey* rgk = state.currentRgk(id)) {
        return keyIdText(rgk->id.value());
    }
    const radio::JoinedRegroup* regroup = state.regroup(id);
    const bool inherits = regroup != nullptr && !regroup->seeded;
    const radio::GroupKey* gmk = state.currentGmk(inherits ? regroup->preconfiguredGroup : id, m_clock.now());
    return gmk != nullptr ? keyIdText(gmk->id.value()) : "none";
}

} // namespace muster::tests
