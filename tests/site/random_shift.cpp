#include "tests/site/random_shift.h"

#include "api/requests/report_requests.h"
#include "site/rules/kms/kms.h"

#include <QDeadlineTimer>

namespace muster::tests {

using namespace std::chrono_literals;

namespace {

/// An older link would be due to refresh its subscriptions, which radios do on a real timer.
constexpr std::chrono::minutes oldestLink{40};
/// The site lets a radio authorise whose clock is no further off.
constexpr std::chrono::minutes usualClockError{4};

// `waitUntil` sleeps between its looks, which would hold up the radios on this thread.
void runRadiosUntil(const QString& what, const std::function<bool()>& condition)
{
    for (const QDeadlineTimer patience(60s); !condition();) {
        if (patience.hasExpired()) {
            fail(ErrorCode::TimedOut, "Waited in vain until " + what + u'.');
        }
        QEventLoop loop;
        QTimer::singleShot(2ms, Qt::PreciseTimer, &loop, &QEventLoop::quit);
        loop.exec();
    }
}

// The site awaits no answer to a change of profile, nor a subscription that is left to the radio's user.
bool hasFollowedProfile(const ShiftRadio& radio, const QList<api::GroupStatus>& groups)
{
    std::size_t memberships = 0;
    for (const api::GroupStatus& group : groups) {
        const bool isInProfile = !group.regroup || group.regroup->keying == Keying::TemporaryGroup;
        if (!isInProfile || std::ranges::count(group.members, radio.user(), &api::MemberStatus::id) == 0) {
            continue;
        }
        ++memberships;
        const bool wantsKey = radio.hasSelected(group.name) && group.key;
        if (radio.state().group(group.id) == nullptr ||
            (wantsKey && radio.state().groupKey(mikey::GmkId::fromHex(group.key->id.toStdString())) == nullptr)) {
            return false;
        }
    }
    return memberships == radio.state().groups.size();
}

} // namespace

RandomShift::RandomShift(std::uint64_t seed) : m_engine(seed), m_site({}, seed), m_steps(allSteps())
{
    // The handset and the offline devices have the identity keys of one period.
    const Instant start = std::chrono::ceil<std::chrono::seconds>(m_site.clock().now());
    const bool periodEnds = site::Kms::endOfKeysIssuedBy(start - 1h) != site::Kms::endOfKeysIssuedBy(start + 12h);
    m_site.clock().set(periodEnds ? start + 14h : start);

    m_site.ask(api::GroupChange{.group = TestSite::everyone, .settings = {.rotationInterval = 40min}});
    m_site.ask(api::UserCreate{.id = handsetUser});
    for (const QString& name : m_users) {
        m_site.ask(api::UserCreate{.id = name, .groups = {TestSite::everyone}});
    }
    m_site.ask(api::GroupCreate{.name = "Fire",
                                .users = m_users.first(3) << handsetUser,
                                .settings = {.rekeyOnJoin = true, .rotationInterval = 24min, .emergencyGroup = true}});
    m_site.ask(api::GroupCreate{.name = "Split",
                                .users = m_users.last(3),
                                .settings = {.rotationInterval = 32min},
                                .format = GroupFormat::Draft,
                                .splitKeys = true});
    createExplicitGroup();
    m_handset.emplace(m_site, handsetUser, "Fire");
    m_handsetOnSince = m_site.clock().now();
    for (const QString& name : m_users + QStringList{"a"}) {
        addRadio(name);
    }
    settle();

    for (std::size_t left = m_steps.size(); left > 1; --left) {
        std::swap(m_steps[left - 1], m_steps[m_engine() % left]);
    }
}

std::vector<RandomShift::Step> RandomShift::allSteps()
{
    const Step flip{"switch", [this] { flipRadio(); }};
    const Step pass{"wait", [this] { wait(someMinutes()); }};
    const Step lockOut{"lock-out", [this] { lose(user(), false); }};
    const Step regrouping{"regroup", [this] { startRegroup(); }};
    const Step exporting{"export", [this] { exportKeys(); }};
    const Step scheduling{"schedule",
                          [this] { m_site.ask(api::GroupRotate{group(), m_site.clock().now() + someMinutes()}); }};
    std::vector<Step> steps{
        {"restart", [this] { restart(); }},
        {"delete-user", [this] { lose(user(), true); }},
        {"replace", [this] { replaceLostUser(); }},
        {"spare", [this] { addRadio(anyOf(m_radios).enrolment().name); }},
        {"wipe", [this] { anyOf(m_radios).wipe(); }},
        {"select", [this] { std::ranges::for_each(m_radios, [](ShiftRadio& radio) { radio.select(explicitGroup); }); }},
        {"leap", [this] { leapAndReturn(); }},
        {"run-ahead", [this] { runAhead(); }},
        {"handset", [this] { connectHandset(); }},
        {"rotate", [this] { m_site.ask(api::GroupRotate{group()}); }},
        {"revoke", [this] { m_site.ask(api::GroupRevoke{group(), oneIn(3)}); }},
        {"interval",
         [this] {
             m_site.ask(api::GroupChange{.group = group(), .settings = {.rotationInterval = 3 * someMinutes()}});
         }},
        {"add", [this] { m_site.ask(api::GroupAdd{group(), {user(), user()}, oneIn(2)}); }},
        {"remove", [this] { removeMember(); }},
        {"delete-group", [this] { deleteExplicitGroup(); }},
        {"invite", [this] { m_site.ask(api::RegroupAdd{.regroup = regroup(), .users = {user()}}); }},
        {"uninvite", [this] { m_site.ask(api::RegroupRemove{.regroup = regroup(), .users = {user()}}); }},
        {"reseed", [this] { m_site.ask(api::RegroupReseed{regroup()}); }},
        {"end", [this] { m_site.ask(api::RegroupEnd{regroup()}); }},
        {"check", [this] { m_site.ask(api::GroupCheck{either()}); }},
        {"declare", [this] { m_site.ask(api::EmergencyDeclare{either()}); }},
        {"calm",
         [this] {
             for (const api::GroupSummary& group : m_site.ask(api::SiteBoard{}).groups) {
                 if (group.emergency) {
                     m_site.ask(api::EmergencyEnd{group.id.text()});
                 }
             }
         }},
    };
    steps.insert(steps.end(), {flip, flip, flip, flip, pass, pass, pass, pass, lockOut, lockOut, regrouping, regrouping,
                               exporting, exporting, scheduling});
    return steps;
}

void RandomShift::step()
{
    auto [name, act] = m_steps.back();
    m_steps.pop_back();
    m_site.clock().advance(1s);
    if (ShiftRadio* radio = std::exchange(m_radioAhead, nullptr)) {
        radio->setClockError(0min);
        radio->switchOn();
        settle();
    }
    try {
        act();
    } catch (const Error& refusal) {
        if (!QList{ErrorCode::NotFound, ErrorCode::Conflict, ErrorCode::NoKey, ErrorCode::AlreadyExists,
                   ErrorCode::AlreadyRegrouped}
                 .contains(refusal.code())) {
            throw;
        }
        name += "(refused)";
    }
    settle();
    m_moments.append({m_site.clock().now(), name, statusOfAll()});
}

QString RandomShift::regroup()
{
    const QList<api::GroupSummary> live = m_site.ask(api::RegroupList{});
    return live.isEmpty() ? "none" : anyOf(live).name;
}

void RandomShift::addRadio(const QString& name)
{
    ShiftRadio& radio = m_radios.emplace_back(m_site, m_network, name, radio::Capabilities{.confirms = name != "e"});
    radio.setClockError(usualClockError * (static_cast<int>(m_engine() % 3) - 1));
    radio.select(explicitGroup);
    radio.switchOn();
}

void RandomShift::createExplicitGroup()
{
    QStringList members = m_users.first(4);
    members.removeIf([this](const QString& name) { return m_lostUsers.contains(name); });
    m_site.ask(api::GroupCreate{.name = explicitGroup,
                                .id = "ops" + QString::number(m_deletedGroups.size()),
                                .users = members,
                                .settings = {.affiliation = Affiliation::Explicit, .rotationInterval = 28min}});
}

void RandomShift::deleteExplicitGroup()
{
    const GroupId id = m_site.status(explicitGroup).id;
    m_site.ask(api::GroupDelete{explicitGroup});
    m_deletedGroups.insert(id);
    createExplicitGroup();
}

void RandomShift::connectHandset()
{
    m_handset->connect();
    m_handsetOnSince = m_site.clock().now();
}

void RandomShift::flipRadio()
{
    if (ShiftRadio& radio = anyOf(m_radios); radio.isOn()) {
        radio.switchOff();
    } else {
        radio.switchOn();
    }
}

void RandomShift::switchOneOff()
{
    anyOf(m_radios).switchOff();
    settle();
}

void RandomShift::wait(std::chrono::minutes time)
{
    const Instant oldest = m_site.clock().now() + time - oldestLink;
    for (ShiftRadio& radio : m_radios) {
        if (radio.isOn() && radio.onSince() < oldest) {
            radio.switchOn();
        }
    }
    if (m_handsetOnSince && *m_handsetOnSince < oldest) {
        connectHandset();
    }
    settle();
    m_site.clock().advance(time);
}

// A radio that loses its site pauses on a real timer, so each is switched off and on again. The handset stays away.
void RandomShift::restart()
{
    std::vector<ShiftRadio*> wereOn;
    for (ShiftRadio& radio : m_radios) {
        if (radio.isOn() || oneIn(2)) {
            wereOn.push_back(&radio);
        }
    }
    m_site.stop();
    std::ranges::for_each(m_radios, &ShiftRadio::switchOff);
    m_handsetOnSince.reset();
    m_site.clock().advance(someMinutes());
    m_site.start();
    std::ranges::for_each(wereOn, &ShiftRadio::switchOn);
}

void RandomShift::lose(const QString& name, bool byDeletion)
{
    switchOneOff();
    Loss loss{TestSite::userId(name)};
    if (byDeletion) {
        m_site.ask(api::UserDelete{{name}});
    } else {
        m_site.ask(api::UserLockOut{name});
        loss.ordinal = m_site.ask(api::ReportLockOut{name}).lockOut.ordinal;
    }
    (byDeletion ? m_lostUsers[name].isDeleted : m_lostUsers[name].isLockedOut) = true;
    m_radios.remove_if([&loss](const ShiftRadio& radio) {
        if (radio.user() == loss.user) {
            keepKeysForGood(loss.keys, radio.everHeld());
        }
        return radio.user() == loss.user;
    });
    if (const auto device = m_offlineDevices.extract(loss.user)) {
        keepKeysForGood(loss.keys, device.mapped().everHeld);
    }
    m_losses.push_back(std::move(loss));
}

void RandomShift::replaceLostUser()
{
    if (m_lostUsers.empty()) {
        return;
    }
    const auto [name, lost] = anyOf(m_lostUsers);
    if (lost.isDeleted) {
        m_site.ask(api::UserCreate{.id = name, .groups = {TestSite::everyone, group()}});
    }
    if (lost.isLockedOut) {
        m_site.ask(api::UserReinstate{name});
    }
    m_lostUsers.erase(name);
    addRadio(name);
}

void RandomShift::leapAndReturn()
{
    m_site.ask(api::GroupRotate{group(), m_site.clock().now() + someMinutes()});
    settle();
    for (ShiftRadio& radio : m_radios) {
        const std::chrono::minutes error = radio.clockError();
        radio.setClockError(24h);
        radio.setClockError(error);
    }
}

// In the draft format, the refusal of a radio that does not confirm says nothing of a key that it has answered for.
void RandomShift::runAhead()
{
    ShiftRadio& chosen = anyOf(m_radios);
    ShiftRadio& radio = chosen.confirms() ? chosen : *std::ranges::find_if(m_radios, &ShiftRadio::confirms);
    m_site.ask(api::GroupRotate{group(), m_site.clock().now() + 5min});
    radio.switchOn();
    settle();
    radio.setClockError(20min);
    m_radioAhead = &radio;
}

void RandomShift::exportKeys()
{
    const api::GroupStatus exported = m_site.status(group());
    const api::FileReport report = m_site.ask(api::GroupExportKeys{exported.name});
    for (const UserId& member : {TestSite::userId("b"), TestSite::userId("c")}) {
        if (const auto radio = std::ranges::find(m_radios, member, &ShiftRadio::user); radio != m_radios.end()) {
            m_offlineDevices[member].load(report.files.at(0), exported, *radio, m_site.clock().now());
        }
    }
}

void RandomShift::removeMember()
{
    ShiftRadio& radio = anyOf(m_radios);
    if (oneIn(2)) {
        radio.switchOff();
        settle();
    }
    m_site.ask(api::GroupRemove{group(), {radio.user().text()}});
}

// The handset would take the keys of a temporary group for those of its own, so none has Fire in it.
void RandomShift::startRegroup()
{
    const Keying keying = oneIn(2) ? Keying::Seeded : oneIn(2) ? Keying::Inherited : Keying::TemporaryGroup;
    m_site.ask(api::RegroupCreate{
        .name = "Incident " + QString::number(m_moments.size()),
        .groups = keying != Keying::TemporaryGroup && oneIn(2) ? QStringList{group()} : QStringList(),
        .users = {anyOf(m_radios).user().text(), anyOf(m_radios).user().text(), anyOf(m_radios).user().text()},
        .keying = keying});
}

QList<api::GroupStatus> RandomShift::statusOfAll()
{
    QList<api::GroupStatus> groups;
    for (const api::GroupSummary& summary : m_site.ask(api::SiteBoard{}).groups) {
        groups.append(m_site.status(summary.id.text()));
        m_idsSeen.insert(summary.id.text());
    }
    std::ranges::sort(groups, {}, &api::GroupStatus::name);
    return groups;
}

// The site awaits nothing from a radio whose clock has run ahead: the radio must speak first.
bool RandomShift::hasSiteHeardOfDeafness(const QList<api::GroupStatus>& groups)
{
    const ShiftRadio& radio = *m_radioAhead;
    const api::UserDetails user = m_site.ask(api::UserShow{radio.user().text()});
    const QString clientId = QString::fromStdString(radio.enrolment().clientId);
    const int number = std::ranges::find(user.radios, clientId, &api::RadioView::clientId)->number;
    return std::ranges::none_of(groups, [&](const api::GroupStatus& group) {
        const radio::GroupKey* key =
            group.key ? radio.state().groupKey(mikey::GmkId::fromHex(group.key->id.toStdString())) : nullptr;
        return key != nullptr && radio.state().useOf(*key, radio.now()) == radio::KeyUse::Spent &&
               std::ranges::none_of(user.sent, [&](const api::SentKey& sent) {
                   return sent.radio == number && sent.keyId == group.key->id && sent.state == HoldingState::Rejected;
               });
    });
}

void RandomShift::settle()
{
    const QList<api::GroupStatus> groups = statusOfAll();
    runRadiosUntil("the radios are on line and know their groups", [&] {
        return std::ranges::all_of(m_radios, [&](const ShiftRadio& radio) {
            return !radio.isOn() || (radio.isOnline() && hasFollowedProfile(radio, groups));
        });
    });
    runRadiosUntil("the site knows that a radio is deaf by its clock",
                   [&] { return m_radioAhead == nullptr || hasSiteHeardOfDeafness(groups); });
    const auto connected = std::ranges::count_if(m_radios, &ShiftRadio::isOn) + (isHandsetOn() ? 1 : 0);
    runRadiosUntil("the radios have answered", [&] {
        return m_site.ask(api::DeliveryProgress{m_idsSeen.values()}).awaited == 0 &&
               m_site.ask(api::SiteBoard{}).radiosOnline == connected;
    });
    std::ranges::for_each(m_radios, &ShiftRadio::noteKeys);
}

} // namespace muster::tests
