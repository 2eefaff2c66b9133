#include "site/services/procedures/start_up_watch.h"

#include "base/attempt.h"
#include "site/rules/users/start_ups.h"
#include "site/services/sip/session_tokens.h"
#include "transport/sip_fields.h"

namespace muster::site {
namespace {

struct Sender {
    UserId user;
    QString clientId;
};

std::optional<StartUpStep> stepOf(const SipRequest& request)
{
    const transport::SipMessage& message = request.message;
    if (transport::leadingToken(message.headers.value("Event")) == "presence") {
        return StartUpStep::Affiliation;
    }
    if (message.method == "SUBSCRIBE") {
        return message.uri.starts_with("sip:gms@") ? StartUpStep::GroupKeys : StartUpStep::Configuration;
    }
    const bool authorises = message.method == "PUBLISH" || (message.method == "REGISTER" && !request.parts.empty());
    return authorises ? std::optional(StartUpStep::Authorisation) : std::nullopt;
}

// The best witness that the request has: its token, its CSK, its session, or else its SIP identity.
std::optional<Sender> senderOf(const SipContext& site, const SipRequest& request)
{
    const SiteState& state = site.ledger.state();
    const Outcome<documents::InfoBody> info = attempt([&] { return request.info(); });
    const QString named = info.ok() ? QString::fromStdString(info.value().clientId) : QString();
    const auto byToken = attempt([&] {
        const Bearer bearer = site.tokens.bearerOf(info.value().accessToken);
        return Sender{bearer.user.id, bearer.radio != nullptr ? bearer.radio->clientId : named};
    });
    if (byToken.ok()) {
        return byToken.value();
    }
    if (const Session* session = site.sessions.find(request.session); session != nullptr && !request.upload) {
        return Sender{session->user, session->isAuthorised() ? state.radio(session->radio)->clientId : named};
    }
    const Outcome<UserId> id = attempt([&] {
        return UserId::parse(QString::fromStdString(request.upload    ? request.upload->owner
                                                    : request.passage ? request.passage->identity
                                                                      : transport::uriOf(request.message.headers.value("From"))));
    });
    const User* user = id.ok() ? state.userWithAnyId(id.value()) : nullptr;
    return user != nullptr ? std::optional(Sender{user->id, named}) : std::nullopt;
}

Error withRemedy(const Error& error)
{
    if (!error.hint().empty()) {
        return error;
    }
    const char* remedy = "";
    switch (error.code()) {
    case ErrorCode::Expired:
    case ErrorCode::Unauthenticated: remedy = "Have the member sign in again."; break;
    case ErrorCode::InsufficientScope: remedy = "Have the handset ask for every MC scope when it signs in."; break;
    case ErrorCode::CannotDecrypt:
    case ErrorCode::BadSignature: remedy = "Check the handset's clock, and that it has this site's identity keys."; break;
    case ErrorCode::Forbidden: remedy = "Check the member's groups and IDs against those in the handset."; break;
    default: break;
    }
    return {error.code(), error.cause(), remedy};
}

// The site's own trouble is no fault of the radio, and cannot be saved either.
bool isFaultOfSender(const Error& error)
{
    return error.code() != ErrorCode::DatabaseAway && error.code() != ErrorCode::Storage &&
           error.code() != ErrorCode::OnHold && error.code() != ErrorCode::TimedOut;
}

} // namespace

void noteSipOutcome(const SipContext& site, const SipRequest& request, const transport::SipMessage& response)
{
    const std::optional<StartUpStep> step = stepOf(request);
    const Session* session = site.sessions.find(request.session);
    if (step && session != nullptr && response.isSuccess()) {
        const Radio* radio = site.ledger.state().radio(session->isAuthorised() ? session->radio : session->token.radio);
        noteStep(site.ledger, session->user, radio != nullptr ? radio->clientId : QString(), *step);
    } else if (response.status == 423) {
        noteSipRefusal(site, request,
                       {ErrorCode::InvalidValue, "Its affiliation asks for a lifetime that the standard does not allow.",
                        "The handset must ask for 4294967295 seconds."});
    }
}

void noteSipRefusal(const SipContext& site, const SipRequest& request, const Error& error)
{
    const std::optional<StartUpStep> step = stepOf(request);
    if (const std::optional<Sender> sender = step && isFaultOfSender(error) ? senderOf(site, request) : std::nullopt) {
        noteRefusal(site.ledger, sender->user, sender->clientId, *step, withRemedy(error));
    }
}

void noteXcapOutcome(const SipContext& site, const transport::HttpRequest& request, const Error* refusal)
{
    const Outcome<documents::XcapPath> path = attempt([&] { return documents::readXcapPath(request.target); });
    const StartUpStep step = path.ok() && !path.value().isAtCms() ? StartUpStep::GroupKeys : StartUpStep::Configuration;
    if (bearer == nullptr) {
        return;
    }
    const QString clientId = deviceOf(site.ledger.state(), *bearer);
    if (refusal == nullptr) {
        noteStep(site.ledger, bearer->user.id, clientId, step);
    } else if (isFaultOfSender(*refusal)) {
        noteRefusal(site.ledger, bearer->user.id, clientId, step, withRemedy(*refusal));
    }
}

} // namespace muster::site
