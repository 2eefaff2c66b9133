#include "api/requests/signalling_requests.h"

#include "model/membership.h"
#include "site/ledger/change.h"
#include "site/ledger/lookup.h"
#include "site/operators/requests/request_rows.h"
#include "site/rules/groups/group_views.h"
#include "site/rules/groups/groups.h"
#include "site/rules/keys/csks.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/keys/schedule.h"

// What operators see of CSKs and MuSiKs, and do to them.
namespace muster::site {
namespace {

KeyOwner findMusikOwner(const Ledger& ledger, const QString& group)
{
    if (group.isEmpty()) {
        if (ledger.state().bearers().empty()) {
            fail(ErrorCode::NoKey, "The site has no multicast bearer, and so no default MuSiK.", "Add a bearer first.");
        }
        return KeyOwner::defaultMusik();
    }
    const Group& found = findGroup(ledger, group);
    if (!found.segregated) {
        fail(ErrorCode::NoKey, QString("%1 has no MuSiK of its own.").arg(found.name),
             "Set the group to be segregated, or name none for the default MuSiK.");
    }
    return KeyOwner::musikOf(found.id);
}

void rotateCsks(Change& change, const QStringList& users)
{
    QList<RadioNumber> radios = users.isEmpty() ? change.ledger().presence().keys() : QList<RadioNumber>();
    for (const UserId& user : findUsers(change.ledger(), users)) {
        radios += change.state().radiosOf(user);
        change.addSubject(user.text());
    }
    radios.removeIf([&change](RadioNumber radio) { return !change.ledger().presence().contains(radio); });
    for (const RadioNumber radio : std::as_const(radios)) {
        replaceCsksOf(change, radio);
    }
    const QString whose =
        users.isEmpty() ? "the site" : listed(namesOf(change.state(), findUsers(change.ledger(), users)));
    change.describe(whose, QString("A new CSK goes to %1 of %2. A radio that is off uploads one when it returns.")
                               .arg(counted(radios.size(), "connected radio"), whose));
}

QString scheduleText(std::chrono::seconds interval)
{
    return interval > std::chrono::seconds::zero() ? intervalText(interval) : "only on demand";
}

api::SignallingView listSignalling(const Ledger& ledger, const api::SignallingList& /*request*/)
{
    const SiteState& state = ledger.state();
    api::SignallingView view{.cskInterval = state.policy().cskInterval, .musikInterval = state.policy().musikInterval};
    for (const KeyOwner& owner : QList{KeyOwner::allCsks()} + musikOwnersOf(state)) {
        view.keys.append(groupSummary(ledger, owner));
    }
    for (const auto& [tmgi, bearer] : state.bearers()) {
        view.bearers.append({bearer.name, tmgi, bearer.areas, bearer.address, bearer.port, bearer.carriesKey});
    }
    return view;
}

api::GroupStatus showSignallingKey(const Ledger& ledger, const api::SignallingStatus& request)
{
    return groupStatus(ledger, request.key == api::SignallingKind::Csk ? KeyOwner::allCsks()
                                                                       : findMusikOwner(ledger, request.group));
}

void rotateSignallingKey(Change& change, const api::SignallingRotate& request)
{
    const bool isCsk = request.key == api::SignallingKind::Csk;
    if (isCsk ? !request.group.isEmpty() || request.revoke : !request.users.isEmpty()) {
        fail(ErrorCode::WrongCall, "A CSK is replaced for users. A MuSiK is replaced or revoked for all who have it.");
    }
    if (isCsk) {
        rotateCsks(change, request.users);
        return;
    }
    const KeyOwner owner = findMusikOwner(change.ledger(), request.group);
    (request.revoke ? revokeAndReplace : replaceKeys)(change, {.groups = {owner}});
    const QString name = change.state().nameOf(owner);
    change.describe(name, QString("%1 is %2.").arg(name, request.revoke ? "revoked and replaced" : "replaced"));
}

void checkSignallingKey(Change& change, const api::SignallingCheck& request)
{
    askRadioCheck(change, findMusikOwner(change.ledger(), request.group));
}

void scheduleSignallingKeys(Change& change, const api::SignallingSchedule& request)
{
    const Policy before = change.state().policy();
    Policy policy = before;
    policy.cskInterval = request.cskInterval.value_or(before.cskInterval);
    policy.musikInterval = request.musikInterval.value_or(before.musikInterval);
    requireUsableInterval(policy.cskInterval);
    requireUsableInterval(policy.musikInterval);
    if (policy.cskInterval != before.cskInterval || policy.musikInterval != before.musikInterval) {
        change.put(policy);
    }
    if (policy.musikInterval != before.musikInterval) {
        for (const KeyOwner& owner : musikOwnersOf(change.state())) {
            refitSchedule(change, *keySettingsOf(change.state(), owner));
        }
    }
    change.describe(change.domain(), QString("CSKs are replaced %1, and MuSiKs %2.")
                                         .arg(scheduleText(policy.cskInterval), scheduleText(policy.musikInterval)));
}

} // namespace

std::vector<RequestRow> signallingRequests()
{
    return {row(listSignalling), row(showSignallingKey), row(rotateSignallingKey), row(checkSignallingKey),
            row(scheduleSignallingKeys)};
}

} // namespace muster::site
