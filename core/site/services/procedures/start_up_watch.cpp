#include "base/attempt.h"
#include "site/rules/users/start_ups.h"
#include "site/services/procedures/procedures.h"
#include "transport/sip_message.h"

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

// The best witness that the request has: its token, its CSK, its session, or else its SIP identity. Anybody can
// claim that, so it never stands for a radio that is on record.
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
    if (const RadioSession* session = site.sessions.find(request.session); session != nullptr && !request.upload) {
        return Sender{session->user, session->isAuthorised() ? state.radio(session->radio)->clientId : named};
    }
    const Outcome<UserId> id = attempt([&] {
        return UserId::parse(QString::fromStdString(request.upload ? request.upload->owner
                                                    : request.coreRoute
                                                        ? request.coreRoute->identity
                                                        : transport::uriOf(request.message.headers.value("From"))));
    });
    const User* user = id.ok() ? state.userWithAnyId(id.value()) : nullptr;
    return user != nullptr ? std::optional(Sender{user->id, request.upload ? named : QString()}) : std::nullopt;
}

} // namespace

void noteSipOutcome(const SipContext& site, const SipRequest& request, const transport::SipMessage& response)
{
    const std::optional<StartUpStep> step = stepOf(request);
    const RadioSession* session = site.sessions.find(request.session);
    if (step && session != nullptr && response.isSuccess()) {
        const Radio* radio = site.ledger.state().radio(session->isAuthorised() ? session->radio : session->token.radio);
        noteStep(site.ledger, session->user, radio != nullptr ? radio->clientId : QString(), *step);
    } else if (response.status == 423) {
        noteSipRefusal(site, request,
                       {ErrorCode::InvalidValue,
                        "Its affiliation asks for a lifetime that the standard does not allow.",
                        "The handset must ask for 4294967295 seconds."});
    }
}

void noteSipRefusal(const SipContext& site, const SipRequest& request, const Error& error)
{
    const std::optional<StartUpStep> step = stepOf(request);
    if (const std::optional<Sender> sender = step ? senderOf(site, request) : std::nullopt) {
        noteRefusal(site.ledger, sender->user, sender->clientId, *step, error);
    }
}

} // namespace muster::site
