#include "site/rules/users/signed_in_radios.h"

#include "model/radio_use.h"
#include "model/text.h"
#include "site/rules/users/alarms.h"
#include "site/rules/users/user_sign_ins.h"

#include <QRegularExpression>

namespace muster::site {
namespace {

constexpr qsizetype mostOutsideRadios = 20;

constexpr const char* approvalOfAll = "approval-of-all";

bool needsApproval(const SiteState& state, const User& user)
{
    return user.hadLostHandset || state.lastLockOut(user.id) != nullptr || state.setting(approvalOfAll) != nullptr;
}

[[noreturn]] void turnAway(const QString& cause, const QString& remedy = {})
{
    fail(ErrorCode::Unauthenticated, cause, remedy);
}

// A member who takes another pool handset on each shift would otherwise gather records for ever.
void forgetHandsetsLeft(Change& change, const User& user)
{
    const SiteState& state = change.state();
    const QList<const InterworkingRecord*> records = state.interworkingRecordsOf(user.id);
    for (const RadioNumber number : state.radiosOf(user.id)) {
        // The last use of a shared handset says that its earlier users no longer have it.
        if (const Radio radio = *state.radio(number);
            radio.usedSince && !radio.isVoid && !isInUse(state, radio) && state.keysSentTo(number).isEmpty() &&
            state.radiosWithClientId(radio.clientId).size() == 1 &&
            std::ranges::count(records, number, &InterworkingRecord::radio) == 0) {
            change.erase(StartUp{user.id, radio.clientId});
            change.erase(radio);
        }
    }
}

Radio newOutsideRadio(Change& change, const User& user, const QString& clientId)
{
    static const QRegularExpression printable(QRegularExpression::anchoredPattern("[!-~]{1,200}"));
    const SiteState& state = change.state();
    if (!printable.match(clientId).hasMatch()) {
        turnAway("The request has no usable client ID.", "The handset must give its client ID when it authorises.");
    }
    const auto counts = [&state](RadioNumber number) {
        const Radio& radio = *state.radio(number);
        return !radio.isEnrolled() &&
               (radio.awaitsApproval || isInUse(state, radio) || (!radio.isVoid && !radio.usedSince));
    };
    if (std::ranges::count_if(state.radiosOf(user.id), counts) >= mostOutsideRadios) {
        turnAway("The user has too many radios.", "Log the member off on those that it does not need.");
    }
    forgetHandsetsLeft(change, user);
    return {.number = change.nextRadioNumber(), .user = user.id, .clientId = clientId, .enrolled = change.now()};
}

} // namespace

const User& userOfOutsideToken(const SiteState& state, documents::AccessToken& token)
{
    const UserId named = token.ids.at(Service::Mcptt);
    const User* user = state.user(named);
    if (user == nullptr || user->lockedOut) {
        turnAway(QString("The token names %1, who is no user here, or is locked out.").arg(quoted(named.text())));
    }
    for (const Service service : allServices) {
        if (token.ids.try_emplace(service, user->idFor(service)).first->second != user->idFor(service)) {
            turnAway("The token names an ID that is not its user's.");
        }
    }
    return *user;
}

const Radio& admitOutsideRadio(Ledger& ledger, const User& user, const QString& clientId, Credential credential)
{
    const SiteState& state = ledger.state();
    const Radio* known = state.radioOf(user.id, clientId);
    // A lock-out ends a sign-in at the site's issuer. At an outside one the lost radio may have a token that it can
    // renew, and it can call itself what it likes.
    const bool isTrusted = credential == Credential::SiteIssuer;
    const bool changesIssuer = known != nullptr && known->credential != credential;
    if (state.enrolledRadio(clientId) != nullptr ||
        (changesIssuer && !isTrusted && !known->isVoid && needsApproval(state, user))) {
        turnAway("The client ID is another radio's.", "Reset the handset, so that it makes a new client ID.");
    }
    if (known == nullptr || changesIssuer || (known->isVoid && !known->awaitsApproval)) {
        Change change(ledger, user.id.text());
        Radio radio = known != nullptr ? *known : newOutsideRadio(change, user, clientId);
        radio.credential = credential;
        radio.isVoid = radio.awaitsApproval = !isTrusted && (radio.isVoid || needsApproval(state, user));
        change.put(radio);
        change.describe(user.name, QString("The radio %1 of %2 %3.")
                                       .arg(clientId, user.name,
                                            radio.awaitsApproval ? "awaits an administrator's approval"
                                                                 : "comes in for the first time"));
        change.commit("identity-provider.arrive");
    }
    const Radio& radio = *state.radioOf(user.id, clientId);
    if (radio.isVoid) {
        turnAway("The radio awaits an administrator's approval.",
                 "Compare its client ID with the radio in hand, and approve it among the identity provider's radios.");
    }
    return radio;
}

void takeIntoUse(Ledger& ledger, Radio& radio)
{
    const SiteState& state = ledger.state();
    if (isInUse(state, radio) && (radio.isEnrolled() || radio.usedSince)) {
        return;
    }
    const bool hasAnotherOnLine = std::ranges::any_of(state.radiosOf(radio.user), [&](RadioNumber other) {
        return other != radio.number && !state.radio(other)->isEnrolled() && state.radioConnection(other) != nullptr;
    });
    if (hasAnotherOnLine || (!radio.lastSeen && hasRadio(state, radio.user, ledger.settledTime(), radio.number))) {
        raiseAlarm(ledger, radio.user, AlarmKind::FurtherRadio, "signed in on " + radio.clientId);
    }
    // Uses are put in order by this time, so it is later than theirs whatever the clock says.
    Instant since = ledger.now();
    const Radio* lastUse = nullptr;
    for (const Radio* other : state.radiosWithClientId(radio.clientId)) {
        lastUse = other->usedSince > (lastUse != nullptr ? lastUse->usedSince : std::nullopt) ? other : lastUse;
    }
    QList<RadioNumber> earlier = state.radiosOf(radio.user);
    earlier.append(lastUse != nullptr ? lastUse->number : radio.number);
    for (const RadioNumber number : std::as_const(earlier)) {
        since = std::max(since, state.radio(number)->usedSince.value_or(Instant()) + std::chrono::milliseconds(1));
    }
    radio.usedSince = since;
    radio.signedOff = false;

    Change change(ledger, radio.user.text());
    change.put(radio);
    if (const QString& name = state.user(radio.user)->name; lastUse != nullptr && lastUse->user != radio.user) {
        // Otherwise whoever finds the handset could go back to being that user.
        endSignInsOn(change, lastUse->user, radio.clientId);
        change.describe(name, QString("%1 takes over the handset %2 from %3.")
                                  .arg(name, radio.clientId, state.user(lastUse->user)->name));
    }
    change.commitIfChanged("handset.change-hands");
}

void signOff(Ledger& ledger, RadioNumber radio)
{
    if (Radio record = *ledger.state().radio(radio); !record.isEnrolled()) {
        record.signedOff = true;
        Change change(ledger);
        change.put(record);
        change.commitUnaudited();
    }
}

void shutOutEarlierUses(Change& change, const UserId& user)
{
    for (const Radio* use : earlierUsesOfHandsets(change.state(), user)) {
        Radio radio = *use;
        radio.isVoid = true;
        change.put(radio);
        endSignInsOn(change, radio.user, radio.clientId);
        User earlier = *change.state().user(radio.user);
        if (radio.credential == Credential::OutsideIssuer) {
            earlier.hadLostHandset = true;
            change.put(earlier);
            change.warn(QString("End the sign-in of %1 at the identity provider. From now on each new radio of that "
                                "member needs approval.")
                            .arg(earlier.name));
        }
        const bool hasRecord = std::ranges::count(change.state().interworkingRecordsOf(earlier.id), radio.number,
                                                  &InterworkingRecord::radio) > 0;
        change.warn(QString("The handset may also have the identity keys of %1%2%3.")
                        .arg(earlier.name, earlier.hasTransportKeys ? ", and transport keys that need replacing" : "",
                             hasRecord ? ", and an InterKMRec that only the other system can revoke" : ""));
    }
}

void warnOfHandsetsPassedOn(Change& change, const UserId& user)
{
    const SiteState& state = change.state();
    for (const RadioNumber number : state.radiosOf(user)) {
        for (const Radio* use : state.radiosWithClientId(state.radio(number)->clientId)) {
            if (use->user != user && isInUse(state, *use)) {
                change.warn(QString("%1 has since signed in on the handset %2, which stays in service. If that is the "
                                    "lost one, lock out %1 too.")
                                .arg(state.user(use->user)->name, use->clientId));
            }
        }
    }
}

void leaveKeysWithHandset(Change& change, const Radio& radio)
{
    const SiteState& state = change.state();
    QList<const Radio*> others = state.radiosWithClientId(radio.clientId);
    others.removeIf([&radio](const Radio* use) { return use->user == radio.user; });
    if (others.isEmpty()) {
        return;
    }
    const RadioNumber last = (*std::ranges::max_element(others, {}, &Radio::usedSince))->number;
    for (const KeyNumber key : state.keysSentTo(radio.number)) {
        if (const Holding& held = *state.holding(key, radio.number);
            state.key(key)->kind != KeyKind::Csk && state.holding(key, last) == nullptr) {
            change.put(Holding{.key = key, .radio = last, .firstSent = held.firstSent, .since = held.since});
        }
    }
}

bool isApproved(const SiteState& state, const User& user)
{
    return !needsApproval(state, user) || std::ranges::any_of(state.radiosOf(user.id), [&state](RadioNumber number) {
        return state.radio(number)->credential == Credential::OutsideIssuer && !state.radio(number)->isVoid;
    });
}

void requireApprovalOfAll(Change& change)
{
    change.put(Setting{approvalOfAll, "{}"});
}

void voidOutsideRadios(Change& change)
{
    for (const auto& [id, user] : change.state().users()) {
        for (const RadioNumber number : change.state().radiosOf(id)) {
            if (Radio radio = *change.state().radio(number);
                radio.credential == Credential::OutsideIssuer && (!radio.isVoid || radio.awaitsApproval)) {
                radio.isVoid = true;
                radio.awaitsApproval = false;
                change.put(radio);
            }
        }
    }
}

void approveRadio(Change& change, const api::IdentityProviderApprove& request)
{
    const QList<const Radio*> radios = change.state().radiosWithClientId(request.clientId.trimmed());
    const auto waiting = std::ranges::find_if(radios, &Radio::awaitsApproval);
    if (waiting == radios.end()) {
        fail(ErrorCode::NotFound, QString("No radio %1 awaits approval.").arg(quoted(request.clientId)),
             "Check the list of those that do.");
    }
    Radio radio = **waiting;
    const User& user = *change.state().user(radio.user);
    radio.awaitsApproval = false;
    radio.isVoid = request.refuse;
    change.put(radio);
    change.describe(user.name,
                    QString(request.refuse ? "The radio %1 of %2 is turned away. It is listed again if it asks again."
                                           : "The radio %1 may come in as %2, and is sent that user's keys.")
                        .arg(radio.clientId, user.name));
    if (!request.refuse) {
        change.warn(radio.lastSeen ? "This client ID was in use before it was made void. It may be THE LOST RADIO."
                                   : "A lost radio can give any client ID. Read this one off the radio in hand, and "
                                     "end the lost one's sign-in at the identity provider.");
    }
}

} // namespace muster::site
