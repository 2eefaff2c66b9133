#include "site/services/sip/session_tokens.h"

namespace muster::site {
namespace {

bool isTokenOf(const SiteState& state, const RadioSession& session, const ShownToken& token)
{
    const Radio* radio = state.radio(session.radio);
    return session.user == token.bearer.user.id && session.token.radio == token.summary.radio &&
           (radio == nullptr || token.clientId.isEmpty() || token.clientId == radio->clientId);
}

// A user's token names no device, and the core's connection is shared. So it takes the very same token, or an identity
// that the core vouches for together with the same client ID or contact.
bool isFromDeviceOf(const RadioSession& session, const CoreRoute& coreRoute, const ShownToken& token)
{
    if (session.coreRoute->isAsserted && !coreRoute.isAsserted) {
        return false;
    }
    const bool namesDevice = session.isAuthorised() && !token.clientId.isEmpty();
    return token.bearer.radio != nullptr || session.token.hash == token.summary.hash ||
           (session.coreRoute->isAsserted && (namesDevice || session.coreRoute->isSameDevice(coreRoute)));
}

RadioSession* sessionBehindCore(const SipContext& site, const SipRequest& request, const ShownToken& token)
{
    // An authorisation may take over only a session that is not yet authorised. It replaces any other.
    const bool isAuthorisation = request.message.method != "SUBSCRIBE";
    RadioSession* found = nullptr;
    for (RadioSession* session : site.sessions.behindCore(request.coreRoute->identity)) {
        if (!(isAuthorisation && session->isAuthorised()) && isTokenOf(site.ledger.state(), *session, token) &&
            isFromDeviceOf(*session, *request.coreRoute, token) && (found == nullptr || session->isAuthorised())) {
            found = session;
        }
    }
    return found;
}

} // namespace

ShownToken::ShownToken(const SipContext& site, const documents::InfoBody& info)
    : bearer(site.tokens.bearerOf(info.accessToken)),
      summary{crypto::sha256(asBytes(info.accessToken)), bearer.token.expiresAt,
              bearer.radio != nullptr ? bearer.radio->number : RadioNumber(), bearer.signIn, bearer.token.isBound},
      clientId(deviceOf(site.ledger.state(), bearer))
{
    const QString named = QString::fromStdString(info.clientId);
    if (clientId.isEmpty()) {
        clientId = named;
    } else if (!named.isEmpty() && named != clientId) {
        throw Error(ErrorCode::Unauthenticated, "The token is not this radio's.",
                    "A token serves one device. Sign in on this one.");
    }
}

RadioSession& sessionFor(const SipContext& site, SipRequest& request, const ShownToken& token)
{
    RadioSession* session = site.sessions.find(request.session);
    if (session != nullptr && session->user != token.bearer.user.id && session->token.radio == RadioNumber() &&
        token.bearer.radio == nullptr && (request.upload || !request.keys)) {
        site.sessions.end(std::exchange(session, nullptr)->id, RadioSessions::Ending::EndSubscriptions);
    }
    if (session == nullptr && request.coreRoute) {
        session = sessionBehindCore(site, request, token);
    }
    if (session != nullptr) {
        requireOwnToken(site.ledger.state(), *session, token);
    } else {
        session = &site.sessions.open(request.connection, request.coreRoute, token.bearer.user.id);
        session->token = token.summary;
    }
    request.session = session->id;
    return *session;
}

void requireOwnToken(const SiteState& state, const RadioSession& session, const ShownToken& token)
{
    if (!isTokenOf(state, session, token)) {
        throw Error(ErrorCode::Unauthenticated, "The token is not this radio's.");
    }
}

bool isAboutOwnUser(const SiteState& state, const RadioSession& session, const documents::InfoBody& info)
{
    return (info.requestUri.empty() ||
            UserId::parse(QString::fromStdString(info.requestUri)) == state.user(session.user)->idFor(info.service)) &&
           (info.clientId.empty() || info.clientId == state.radio(session.radio)->clientId.toStdString());
}

void keepToken(RadioSession& session, const ShownToken& token)
{
    if (token.summary.expires >= session.token.expires) {
        session.token = token.summary;
    }
}

} // namespace muster::site
