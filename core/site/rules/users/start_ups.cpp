#include "site/rules/users/start_ups.h"

namespace muster::site {
namespace {

/// A radio that is refused again and again for one cause is put on record this often.
constexpr std::chrono::seconds betweenRepeatedRefusals{60};
constexpr qsizetype longestRefusalText = 400;

// A client ID that is not on record is only the sender's word, and must not make the records grow.
StartUp startUpOf(const SiteState& state, const UserId& user, const QString& clientId)
{
    const QString known = state.radioOf(user, clientId) != nullptr ? clientId : QString();
    const StartUp* stored = state.startUp(user, known);
    return stored != nullptr ? *stored : StartUp{.user = user, .clientId = known};
}

// A request that names no device is then most likely that handset's.
bool hasHandsetOnLine(const SiteState& state, const UserId& user)
{
    return std::ranges::any_of(state.radiosOf(user), [&state](RadioNumber radio) {
        return state.radioConnection(radio) != nullptr && !state.radio(radio)->isEnrolled();
    });
}

QString refusalText(const std::string& sentence)
{
    QString text = QString::fromStdString(sentence).simplified().left(longestRefusalText);
    return text.removeIf([](QChar c) { return !c.isPrint(); });
}

std::string remedyFor(const Error& error)
{
    if (!error.hint().empty()) {
        return error.hint();
    }
    switch (error.code()) {
    case ErrorCode::Expired:
    case ErrorCode::Unauthenticated: return "Have the member sign in again.";
    case ErrorCode::InsufficientScope: return "Have the handset ask for every MC scope when it signs in.";
    case ErrorCode::CannotDecrypt:
    case ErrorCode::BadSignature: return "Check the handset's clock, and that it has this site's identity keys.";
    case ErrorCode::Forbidden: return "Check the member's groups and IDs against those in the handset.";
    default: return {};
    }
}

// The site's own trouble is no fault of the radio, and cannot be saved either.
bool isFaultOfSender(const Error& error)
{
    return error.code() != ErrorCode::DatabaseAway && error.code() != ErrorCode::StandbyAway &&
           error.code() != ErrorCode::Storage && error.code() != ErrorCode::OnHold &&
           error.code() != ErrorCode::TimedOut;
}

void putStartUp(Ledger& ledger, StartUp startUp)
{
    if (ledger.state().user(startUp.user) != nullptr) {
        Change change(ledger);
        change.put(std::move(startUp));
        change.commitSoon();
    }
}

} // namespace

void noteStep(Ledger& ledger, const UserId& user, const QString& clientId, StartUpStep step)
{
    const StartUp before = startUpOf(ledger.state(), user, clientId);
    StartUp after = before.refusedAt == step ? StartUp{before.user, before.clientId, before.reached} : before;
    // From its first authorisation on, the radio's own records say how far it got.
    if (const Radio* radio = ledger.state().radioOf(user, clientId);
        step < StartUpStep::Authorisation &&
        (radio != nullptr ? !radio->lastSeen : !hasHandsetOnLine(ledger.state(), user))) {
        after.reached = std::max(before.reached.value_or(step), step);
    }
    if (after.reached != before.reached || after.refusedAt != before.refusedAt) {
        after.time = ledger.now();
        putStartUp(ledger, std::move(after));
    }
}

void noteRefusal(Ledger& ledger, const UserId& user, const QString& clientId, StartUpStep step, const Error& error,
                 std::optional<Dialect> dialect)
{
    StartUp startUp = startUpOf(ledger.state(), user, clientId);
    const QString cause = refusalText(error.cause());
    const bool isRepeat = startUp.refusedAt == step && startUp.cause == cause &&
                          std::chrono::abs(ledger.now() - startUp.refusalTime) < betweenRepeatedRefusals;
    if (isRepeat || !isFaultOfSender(error)) {
        return;
    }
    startUp.refusedAt = step;
    startUp.refusalTime = ledger.now();
    startUp.cause = cause;
    startUp.remedy = refusalText(remedyFor(error));
    startUp.dialect = dialect;
    putStartUp(ledger, std::move(startUp));
}

void nameStartUp(Ledger& ledger, const UserId& user, const QString& clientId)
{
    // A new sign-in is made before its device is known, and so has not cleared the refusal of the last.
    if (const StartUp* known = ledger.state().startUp(user, clientId);
        known != nullptr && known->refusedAt == StartUpStep::SignIn) {
        noteStep(ledger, user, clientId, StartUpStep::SignIn);
    }
    const StartUp* unnamed = ledger.state().startUp(user, {});
    if (unnamed == nullptr || ledger.state().enrolledRadio(clientId) != nullptr) {
        return;
    }
    Change change(ledger);
    StartUp named = *unnamed;
    change.erase(named);
    // Only a refusal of its configuration can still hold: any earlier one would have kept the handset from authorising.
    if (named.refusedAt == StartUpStep::Configuration) {
        named.clientId = clientId;
        change.put(std::move(named));
    }
    change.commitSoon();
}

void forgetStartUpsOf(Change& change, const UserId& user)
{
    for (const StartUp* startUp : change.state().startUpsOf(user)) {
        change.erase(StartUp(*startUp));
    }
}

} // namespace muster::site
