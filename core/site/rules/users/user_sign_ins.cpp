#include "site/rules/users/user_sign_ins.h"

#include "crypto/hash.h"
#include "model/text.h"

namespace muster::site {
namespace {

constexpr std::chrono::seconds codeLife{60};
constexpr std::chrono::days refreshTokenLife{30};
constexpr qsizetype mostSignInsOfUser = 20;

std::string randomSignInPart(crypto::Random& random)
{
    constexpr std::size_t octets = 20;
    return toHex(random.bytes(octets));
}

QString hashOfSignInPart(std::string_view text)
{
    return QString::fromStdString(toHex(crypto::sha256(asBytes(text))));
}

std::string_view handleIn(std::string_view secret)
{
    return secret.substr(0, secret.find('.'));
}

QString signInIdIn(std::string_view secret)
{
    constexpr qsizetype digits = 32;
    return hashOfSignInPart(handleIn(secret)).left(digits);
}

std::string putWithNewSecret(Change& change, UserSignIn signIn, std::string_view handle, std::chrono::seconds life)
{
    std::string secret = std::string(handle) + '.' + randomSignInPart(change.random());
    signIn.id = signInIdIn(secret);
    signIn.secretHash = hashOfSignInPart(secret);
    signIn.expires = change.now() + life;
    change.put(std::move(signIn));
    return secret;
}

void makeRoomForSignIn(Change& change, const UserId& user)
{
    QList<UserSignIn> signIns = change.state().userSignInsOf(user);
    std::ranges::sort(signIns, std::greater{}, [&change](const UserSignIn& each) {
        return std::pair(each.isGoodAt(change.now()), each.expires);
    });
    for (qsizetype kept = 0; const UserSignIn& signIn : std::as_const(signIns)) {
        if (signIn.expires <= change.settledTime() || ++kept >= mostSignInsOfUser) {
            change.erase(signIn);
        }
    }
}

} // namespace

std::string beginSignIn(Change& change, UserSignIn signIn)
{
    makeRoomForSignIn(change, signIn.user);
    signIn.since = change.now();
    return putWithNewSecret(change, std::move(signIn), randomSignInPart(change.random()), codeLife);
}

const UserSignIn* signInNamedBy(const SiteState& state, std::string_view secret)
{
    return state.userSignIn(signInIdIn(secret));
}

bool isPresentSecret(const UserSignIn& signIn, std::string_view secret)
{
    return signIn.secretHash == hashOfSignInPart(secret);
}

std::string renewSignIn(Change& change, UserSignIn signIn, std::string_view secret)
{
    signIn.isRedeemed = true;
    signIn.redirectUri = signIn.codeChallenge = signIn.nonce = QString();
    return putWithNewSecret(change, std::move(signIn), handleIn(secret), refreshTokenLife);
}

void bindSignIn(Change& change, const QString& signIn, const QString& clientId)
{
    const UserSignIn* stored = change.state().userSignIn(signIn);
    if (stored == nullptr || stored->clientId == clientId) {
        return;
    }
    if (!stored->clientId.isEmpty()) {
        fail(ErrorCode::Unauthenticated, "The token is of a sign-in on another device.", "Sign in on this one.");
    }
    UserSignIn bound = *stored;
    bound.clientId = clientId;
    change.put(std::move(bound));
}

QString deviceOfSignIn(const SiteState& state, const QString& signIn)
{
    const UserSignIn* stored = state.userSignIn(signIn);
    return stored != nullptr ? stored->clientId : QString();
}

void endSignIn(Change& change, UserSignIn signIn)
{
    if (!std::exchange(signIn.isEnded, true)) {
        change.put(std::move(signIn));
    }
}

void endSignInsOn(Change& change, const UserId& user, const QString& clientId)
{
    for (const UserSignIn& signIn : change.state().userSignInsOf(user)) {
        if (signIn.clientId == clientId) {
            endSignIn(change, signIn);
        }
    }
}

int endSignInsOf(Change& change, const UserId& user)
{
    int count = 0;
    for (const UserSignIn& signIn : change.state().userSignInsOf(user)) {
        count += signIn.isGoodAt(change.now()) ? 1 : 0;
        endSignIn(change, signIn);
    }
    return count;
}

void forgetSignInsOf(Change& change, const UserId& user)
{
    for (const UserSignIn& signIn : change.state().userSignInsOf(user)) {
        change.erase(signIn);
    }
}

} // namespace muster::site
