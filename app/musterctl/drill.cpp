#include "app/musterctl/drill.h"

#include "api/client/blocking.h"
#include "api/requests/group_requests.h"
#include "api/requests/regroup_requests.h"
#include "api/requests/site_requests.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/lost_radio.h"
#include "app/musterctl/status_text.h"
#include "model/name_order.h"
#include "platform/process.h"

namespace muster::app {
namespace {

mikey::GmkId gmkIdOf(const QString& text)
{
    return mikey::GmkId::fromHex(text.toStdString());
}

bool hasMember(const api::GroupStatus& group, const UserId& user)
{
    return std::ranges::find(group.members, user, &api::MemberStatus::id) != group.members.end();
}

} // namespace

Drill::Drill(const TrainingSite& training, site::SiteEnvironment environment, Narrator narrator, std::stop_token stop)
    : m_fleet(training.fleet()),
      m_site(training.connect(platform::accountName())),
      m_observer(*m_site, m_fleet, environment, std::move(stop)),
      m_narrator(std::move(narrator)),
      m_lost(api::call(*m_site, api::UserShow{"Engine 3"}))
{
}

void Drill::play()
{
    radiosComeOnLine();
    regroup();
    outsidersGetNoSeed();
    lateRadioCatchesUp();
    radioCheck();
    reseed();
    rotate();
    revoke();
    radioIsLost();
    lockOut();
    finderHearsNothing();
    end();
    verifyAudit();
}

template <typename Request>
typename Request::Reply Drill::order(const Request& request)
{
    m_finder.copy(m_fleet.stateOf(m_lost.id));
    auto report = api::call(*m_site, request);
    m_narrator.observation(report.summary);
    m_observer.awaitAnswers(report.groups);
    return report;
}

GroupId Drill::groupNamed(const QString& name) const
{
    return api::call(*m_site, api::GroupStatusRequest{name}).id;
}

DrillObserver::Agreement Drill::observeKey(const GroupId& group) const
{
    DrillObserver::Agreement agreement = m_observer.agreementIn(group);
    const api::GroupStatus& status = agreement.status;
    m_narrator.observation(
        QString("%1, %2 %3: %4. Each confirmed radio has stored the same key.")
            .arg(status.name, status.regroup ? "RGK" : "GMK", status.key->id, describeTally(status.tally)));
    for (const api::MemberStatus& member : status.members) {
        if (member.state != HoldingState::Confirmed) {
            m_narrator.observation(QString("  %1 is %2: %3").arg(member.name, nameOf(member.state), member.reason));
        }
    }
    return agreement;
}

void Drill::observeNewRgk()
{
    const DrillObserver::Agreement before = std::exchange(m_regroup, observeKey(m_regroup.status.id));
    requireInDrill(m_regroup.key != before.key && m_regroup.status.key->id != before.status.key->id,
                   "the regroup has kept its old key.");
    m_narrator.observation(QString("That key differs from the one before, %1.").arg(before.status.key->id));
}

void Drill::observeFinder(bool shouldHear)
{
    const ByteView words = asBytes("All units, move to the east quay");
    m_finder.copy(m_fleet.stateOf(m_lost.id));
    TextTable table({"GROUP", "TALKER", "OPENED BY", "THE FINDER"});
    for (const api::UserKey& key : api::call(*m_site, api::UserShow{m_lost.id.text()}).keys) {
        const DrillObserver::Transmission sent = m_observer.transmitIn(key.group.id, words);
        m_finder.overhear(m_fleet.stateOf(sent.talker.id));
        const bool hears = m_finder.open(sent.packet).has_value();
        const QString outcome = hears ? "opens it" : "cannot open it";
        requireInDrill(hears == shouldHear, QString("in %1, the lost radio %2.").arg(key.group.name, outcome));
        table.add({key.group.name, sent.talker.name, counted(sent.listeners, "radio"), outcome});
    }
    m_narrator.observation(
        QString("The finder tries all %1 that the radio ever stored on an SRTP packet in each group:")
            .arg(counted(static_cast<qsizetype>(m_finder.keyCount()), "key")));
    observe(table.lines());
}

void Drill::observe(const QStringList& lines) const
{
    std::ranges::for_each(lines, m_narrator.observation);
}

void Drill::radiosComeOnLine()
{
    m_narrator.step("The shift begins, and the radios come on line");
    m_observer.awaitRadios();
    TextTable board({"GROUP", "GMK", "MEMBERS"});
    for (const api::GroupSummary& group : api::call(*m_site, api::GroupList{})) {
        const api::GroupStatus status = m_observer.agreementIn(group.id).status;
        board.add({status.name, status.key->id, describeTally(status.tally)});
    }
    QStringList off;
    for (const radio::RadioStatus& softwareRadio : m_fleet.status()) {
        if (softwareRadio.link == radio::LinkState::Off) {
            off << softwareRadio.name;
        }
    }
    std::ranges::sort(off, comesBefore);
    const api::SiteStatusView site = api::call(*m_site, api::SiteStatus{});
    requireInDrill(site.radiosOnline == m_fleet.onlineCount(), "the site miscounts the radios that are on line.");
    m_narrator.observation(
        QString("%1 of %2 radios are on line; %3 are switched off.")
            .arg(QString::number(site.radiosOnline), QString::number(site.radiosEnrolled), listed(off)));
    observe(board.lines());
}

void Drill::regroup()
{
    m_narrator.step("A ship is on fire in the harbour: regroup Fire North, EMS Central and Marine Unit");
    m_regroup = observeKey(
        order(api::RegroupCreate{.name = "Harbour Fire", .groups = {"Fire North", "EMS Central", "Marine Unit"}}).id);
}

void Drill::outsidersGetNoSeed()
{
    m_narrator.step("Can anybody else listen?");
    const api::RegroupView& regroup = *m_regroup.status.regroup;
    const mikey::GmkId gmk = gmkIdOf(regroup.gmkId);
    const QStringList withGmk = m_observer.radiosWhere([&](const UserId& user, const radio::RadioState& state) {
        return !hasMember(m_regroup.status, user) && state.groupKey(gmk) != nullptr;
    });
    const QStringList withSeed = m_observer.radiosWhere([&](const UserId& user, const radio::RadioState& state) {
        return !hasMember(m_regroup.status, user) && !state.regroupKeys.empty();
    });
    requireInDrill(!withGmk.isEmpty(), "no radio outside the regroup holds the preconfigured GMK.");
    requireInDrill(withSeed.isEmpty(), listed(withSeed) + " got the seed without being invited.");
    requireInDrill(m_observer.agreementIn(regroup.preconfiguredGroup.id).key != m_regroup.key,
                   "the regroup's key is the preconfigured GMK itself.");
    m_narrator.observation(QString("%1 that were not invited hold GMK %2 of %3. None of them has a seed.")
                               .arg(counted(withGmk.size(), "radio"), regroup.gmkId, regroup.preconfiguredGroup.name));
}

void Drill::lateRadioCatchesUp()
{
    m_narrator.step("Engine 7 switches its radio on, and nobody does anything for it");
    const UserId late = api::call(*m_site, api::UserShow{"Engine 7"}).id;
    requireInDrill(hasMember(m_regroup.status, late) && m_fleet.stateOf(late).regroupKeys.empty(),
                   "Engine 7 was not waiting for the regroup's key.");
    m_fleet.switchOn(late);
    m_observer.awaitRadios();
    requireInDrill(observeKey(m_regroup.status.id).key == m_regroup.key, "the regroup's key changed by itself.");
    m_narrator.observation("Engine 7 is among the confirmed.");
}

void Drill::radioCheck()
{
    m_narrator.step("Radio check: who can really decrypt?");
    order(api::GroupCheck{m_regroup.status.id.text()});
    const api::GroupStatus status = m_observer.agreementIn(m_regroup.status.id).status;
    requireInDrill(status.check.has_value(), "the site shows no radio check.");
    m_narrator.observation(describeCheck(*status.check) + u'.');
    for (const api::MemberStatus& member : status.members) {
        const bool hasKey = member.state == HoldingState::Confirmed;
        requireInDrill(member.check == (hasKey ? CheckResult::Passed : CheckResult::Unchecked),
                       QString("the radio check has the wrong result for %1.").arg(member.name));
        if (!hasKey) {
            m_narrator.observation(QString("  %1 is unchecked: %2").arg(member.name, member.checkReason));
        }
    }
}

void Drill::reseed()
{
    m_narrator.step("The incident commander asks for a new seed");
    order(api::RegroupReseed{m_regroup.status.id.text()});
    observeNewRgk();
}

void Drill::rotate()
{
    const api::GroupRef group = m_regroup.status.regroup->preconfiguredGroup;
    m_narrator.step(QString("Rotate the GMK of %1, on which the regroup rests").arg(group.name));
    const mikey::SymmetricKey before = m_observer.agreementIn(group.id).key;
    order(api::GroupRotate{group.id.text()});
    const DrillObserver::Agreement after = observeKey(group.id);
    requireInDrill(after.key != before, group.name + " has kept its old key.");
    observeNewRgk();
    requireInDrill(m_regroup.status.regroup->gmkId == after.status.key->id, "the regroup still rests on the old GMK.");
}

void Drill::revoke()
{
    m_narrator.step("The GMK of Fire North may have leaked: revoke it");
    const GroupId group = groupNamed("Fire North");
    const DrillObserver::Agreement before = m_observer.agreementIn(group);
    const auto holdsOldKey = [&](const UserId& /*user*/, const radio::RadioState& state) {
        return std::ranges::any_of(state.groupKeys, [&](const radio::GroupKey& held) {
            return mikey::SymmetricKey(held.key.reveal()) == before.key;
        });
    };
    const QStringList holdersBefore = m_observer.radiosWhere(holdsOldKey);
    order(api::GroupRevoke{group.text()});
    const QStringList holdersAfter = m_observer.radiosWhere(holdsOldKey);
    requireInDrill(holdersAfter.isEmpty(), "the revoked key is still stored by " + listed(holdersAfter) + u'.');
    m_narrator.observation(QString("%1 had stored GMK %2. None has it now.")
                               .arg(counted(holdersBefore.size(), "radio"), before.status.key->id));
    observeKey(group);
}

void Drill::radioIsLost()
{
    m_narrator.step(m_lost.name + " has lost its radio on the quay. What can the finder hear?");
    observe(describeExposure(api::call(*m_site, api::UserExposure{m_lost.id.text()})));
    observeFinder(true);
}

void Drill::lockOut()
{
    m_narrator.step("Lock out " + m_lost.name);
    const api::LockOutReport report = order(api::UserLockOut{m_lost.id.text()});
    m_observer.awaitRefusalOf(m_lost.id);
    m_narrator.observation("Its radio has tried to come back on line, and was turned away.");
    observe(describeProgress(api::call(*m_site, api::DeliveryProgress{groupsOf(report), true, m_lost.id.text()})));
    observeNewRgk();
}

void Drill::finderHearsNothing()
{
    m_narrator.step("What can the finder hear now?");
    observeFinder(false);
}

void Drill::end()
{
    m_narrator.step("The fire is out: end the regroup");
    const auto holdsSeed = [this](const UserId& user, const radio::RadioState& state) {
        return user != m_lost.id && !state.regroupKeys.empty();
    };
    const QStringList holdersBefore = m_observer.radiosWhere(holdsSeed);
    order(api::RegroupEnd{m_regroup.status.id.text()});
    const QStringList holdersAfter = m_observer.radiosWhere(holdsSeed);
    requireInDrill(holdersAfter.isEmpty(), "a seed is still stored by " + listed(holdersAfter) + u'.');
    requireInDrill(api::call(*m_site, api::RegroupList{}).isEmpty(), "the site still lists the regroup.");
    m_narrator.observation(counted(holdersBefore.size(), "radio") + " in service had stored a seed. None has one now.");
}

void Drill::verifyAudit()
{
    m_narrator.step("Afterwards: the audit log");
    const QStringList ordered{api::RegroupCreate::route.name, api::GroupCheck::route.name,
                              api::RegroupReseed::route.name, api::GroupRotate::route.name,
                              api::GroupRevoke::route.name,   api::UserLockOut::route.name,
                              api::RegroupEnd::route.name};
    QStringList recorded;
    TextTable table({"TIME", "OPERATOR", "ACTION", "TARGET"});
    for (const api::AuditRow& row : api::call(*m_site, api::AuditList{})) {
        if (ordered.contains(row.action)) {
            recorded << row.action;
            table.add({isoTime(row.time), row.operatorName, row.action, row.target});
        }
    }
    requireInDrill(recorded == ordered, "the audit log does not show the orders as they were given.");
    const api::AuditVerdict verdict = api::call(*m_site, api::AuditVerify{});
    requireInDrill(verdict.intact, verdict.problem);
    observe(table.lines());
    m_narrator.observation(QString("The chain of %1 is intact.").arg(counted(verdict.rows, "row")));
}

} // namespace muster::app
