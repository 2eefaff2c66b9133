#include "site/rules/users/outside_radios.h"

#include "model/text.h"

#include <QRegularExpression>

namespace muster::site {
namespace {

constexpr qsizetype mostOutsideRadios = 20;

constexpr const char* approvalOfAll = "approval-of-all";

bool needsApproval(const SiteState& state, const User& user)
{
    return state.lastLockOut(user.id) != nullptr || state.setting(approvalOfAll) != nullptr;
}

[[noreturn]] void turnAway(const QString& cause)
{
    fail(ErrorCode::Unauthenticated, cause);
}

Radio newOutsideRadio(Change& change, const User& user, const QString& clientId)
{
    static const QRegularExpression printable(QRegularExpression::anchoredPattern("[!-~]{1,200}"));
    const SiteState& state = change.state();
    if (!printable.match(clientId).hasMatch()) {
        turnAway("The request has no usable client ID.");
    }
    const auto counts = [&state](RadioNumber number) {
        const Radio& radio = *state.radio(number);
        return !radio.isEnrolled() && (!radio.isVoid || radio.awaitsApproval);
    };
    if (std::ranges::count_if(state.radiosOf(user.id), counts) >= mostOutsideRadios) {
        turnAway("The user has too many radios.");
    }
    return {.number = change.nextRadioNumber(),
            .user = user.id,
            .clientId = clientId,
            .enrolled = change.now(),
            .credential = Credential::OutsideIssuer};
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

const Radio& admitOutsideRadio(Ledger& ledger, const User& user, const QString& clientId)
{
    const SiteState& state = ledger.state();
    const Radio* known = state.radioOf(user.id, clientId);
    if (state.enrolledRadio(clientId) != nullptr) {
        turnAway("The client ID is another radio's.");
    }
    // The lost radio may have a token that it can renew, and can call itself what it likes.
    if (known == nullptr || (known->isVoid && !known->awaitsApproval)) {
        Change change(ledger, user.id.text());
        Radio radio = known != nullptr ? *known : newOutsideRadio(change, user, clientId);
        radio.isVoid = radio.awaitsApproval = known != nullptr || needsApproval(state, user);
        change.put(radio);
        change.describe(user.name, QString("The radio %1 of %2 %3.")
                                       .arg(clientId, user.name,
                                            radio.awaitsApproval ? "awaits an administrator's approval"
                                                                 : "comes in for the first time"));
        change.commit("identity-provider.arrive");
    }
    const Radio& radio = *state.radioOf(user.id, clientId);
    if (radio.isVoid) {
        turnAway("The radio awaits an administrator's approval.");
    }
    return radio;
}

bool isInGoodStanding(const SiteState& state, const User& user)
{
    return !needsApproval(state, user) || std::ranges::any_of(state.radiosOf(user.id), [&state](RadioNumber number) {
        return !state.radio(number)->isEnrolled() && !state.radio(number)->isVoid;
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
