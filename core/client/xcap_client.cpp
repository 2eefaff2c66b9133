#include "client/xcap_client.h"

#include "base/attempt.h"
#include "documents/common/service_names.h"
#include "documents/common/warning.h"
#include "documents/sip/resource_lists.h"
#include "transport/sip_message.h"

namespace muster::client {
namespace {

XcapDocument documentIn(const transport::HttpResponse& response, const std::string& path)
{
    if (!response.isSuccess()) {
        const ErrorCode code = response.status == 403   ? ErrorCode::Forbidden
                               : response.status == 404 ? ErrorCode::NotFound
                                                        : ErrorCode::Refused;
        throw Error(code, "The site answered " + std::to_string(response.status) + " when asked for " + path + '.');
    }
    std::string etag = response.headers.value("ETag");
    std::erase(etag, '"');
    return {std::move(etag), response.body};
}

constexpr std::uint32_t wantedLifetime = 3600;

ErrorCode codeOfRefusedSubscribe(const transport::SipMessage& response)
{
    using documents::Warning;
    const std::optional<Warning> warning = documents::readWarning(transport::warningOf(response).value_or(""));
    if (warning == Warning::AuthorisationFailed || warning == Warning::IntegrityCheckFailed ||
        warning == Warning::CannotDecrypt || warning == Warning::UserUnknown) {
        return ErrorCode::Unauthenticated;
    }
    switch (response.status) {
    case 403: return ErrorCode::Forbidden;
    case 404: return ErrorCode::NotFound;
    case 481: return ErrorCode::Expired;
    default: return ErrorCode::Refused;
    }
}

} // namespace

void fetchXcap(TokenSource& tokens, const documents::XcapPath& path,
               std::function<void(const Outcome<XcapDocument>&)> done)
{
    const std::string relative = documents::writeXcapPath(path);
    tokens.send({.target = std::string(documents::xcapRootPath) + relative},
                [relative, done = std::move(done)](const Outcome<transport::HttpResponse>& response) {
                    done(attempt([&] { return documentIn(response.value(), relative); }));
                });
}

void fetchInitialConfiguration(transport::HttpClient& http, const std::string& ueId,
                               std::function<void(const Outcome<XcapDocument>&)> done)
{
    const std::string relative =
        documents::writeXcapPath(documents::XcapPath::initialConfiguration(QString::fromStdString(ueId)));
    http.send({.target = std::string(documents::xcapRootPath) + relative},
              [relative, done = std::move(done)](const Outcome<transport::HttpResponse>& response) {
                  done(attempt([&] { return documentIn(response.value(), relative); }));
              });
}

XcapSubscription::XcapSubscription(ServiceAuthorisation& authorisation, TokenSource& tokens,
                                   const Environment& environment, const std::string& notifier,
                                   const std::vector<documents::XcapPath>& resources, Callbacks callbacks)
    : m_authorisation(authorisation),
      m_tokens(tokens),
      m_clock(environment.clock),
      m_notifier(notifier),
      m_callbacks(std::move(callbacks)),
      m_dialog(transport::SipDialog::start(authorisation.peer().identity, notifier,
                                           SipPeer::contact() + ';' + documents::icsiFeatureTag(Service::Mcptt),
                                           environment.random)),
      m_watchesKeys(std::ranges::count(resources, documents::XcapPath::Kind::GroupKeys, &documents::XcapPath::kind) > 0)
{
    std::ranges::transform(resources, std::back_inserter(m_uris), documents::writeXcapPath);
}

void XcapSubscription::maintain()
{
    if (m_ended || m_asking) {
        return;
    }
    if (m_askedAt) {
        // A clock that has stepped back must not put off the refresh.
        const auto waited = std::chrono::abs(m_clock.now() - *m_askedAt);
        if (!m_heard && waited > transport::limits::sipTransaction) {
            end({ErrorCode::TimedOut, m_notifier + " accepted a subscription and then sent nothing."});
        }
        if (m_ended || (waited < m_refreshAfter && !m_wantsRefresh)) {
            return;
        }
    }
    m_wantsRefresh = false;
    m_asking = true;
    m_tokens.withToken(m_callbackGuard.guard([this](const Outcome<std::string>& token) {
        try {
            subscribe(token.value());
        } catch (const Error& error) {
            end(error);
        }
    }));
}

void XcapSubscription::refresh()
{
    m_wantsRefresh = true;
    maintain();
}

void XcapSubscription::subscribe(const std::string& accessToken)
{
    transport::SipMessage request = m_dialog.request("SUBSCRIBE");
    request.headers.add("Event", "xcap-diff");
    request.headers.add("Accept", std::string(documents::media::xcapDiff));
    request.headers.add("Expires", std::to_string(wantedLifetime));
    BodyParts parts{{.contentType = std::string(documents::media::resourceLists),
                     .content = documents::writeResourceLists({m_uris}, m_authorisation.encryption())}};

    m_askedAt = m_clock.now();
    m_authorisation.send(std::move(request), std::move(parts), {.accessToken = accessToken},
                         m_callbackGuard.guard([this](const Outcome<transport::SipMessage>& response) {
                             m_asking = false;
                             try {
                                 takeResponse(response.value());
                             } catch (const Error& error) {
                                 end(error);
                             }
                         }));
}

void XcapSubscription::takeResponse(const transport::SipMessage& response)
{
    if (!response.isSuccess()) {
        throw Error(codeOfRefusedSubscribe(response),
                    m_notifier + " refused a subscription with " + describeResponse(response) + '.');
    }
    m_dialog.receiveResponse(response);
    const std::uint32_t lifetime = std::min(transport::expiresOf(response).value_or(wantedLifetime), wantedLifetime);
    m_refreshAfter = std::chrono::seconds(lifetime * 3 / 4);
}

bool XcapSubscription::isFor(const transport::SipMessage& notify) const
{
    return !m_ended && transport::SipDialog::idOf(notify) == m_dialog.id();
}

void XcapSubscription::receive(const transport::SipMessage& notify)
{
    try {
        m_dialog.receiveRequest(notify);
    } catch (const Error& error) {
        const int status = error.code() == ErrorCode::NotFound ? 481 : error.code() == ErrorCode::Replayed ? 500 : 400;
        m_authorisation.peer().respond(notify, status);
        return;
    }

    // Only bodies can be signed. A NOTIFY without one says no more than whether the subscription lives.
    if (notify.body.empty()) {
        m_authorisation.peer().respond(notify, 200);
    } else {
        takeBody(notify);
    }

    const std::string state = notify.headers.value("Subscription-State");
    if (transport::leadingToken(state) == "terminated") {
        const bool rejected = transport::parameterOf(state, "reason") == "rejected";
        end({rejected ? ErrorCode::Forbidden : ErrorCode::Expired, m_notifier + " ended a subscription."});
    }
}

void XcapSubscription::takeBody(const transport::SipMessage& notify)
{
    const Outcome<documents::XcapDiff> diff = attempt([&] {
        const BodyParts parts = transport::bodyPartsOf(notify);
        const documents::ProtectionKeys* keys = m_authorisation.verify(parts);
        if (keys == nullptr) {
            throw Error(ErrorCode::BadSignature, "The notification is not signed under its CSK.");
        }
        const transport::BodyPart* part = transport::findPart(parts, documents::media::xcapDiff);
        if (part == nullptr) {
            throw Error(ErrorCode::Malformed, "The notification has no xcap-diff body.");
        }
        return documents::readXcapDiff(part->content, keys);
    });
    if (diff.ok()) {
        m_heard = m_heard || !m_watchesKeys || !diff.value().elements.empty();
        m_callbacks.onDiff(diff.value(), m_authorisation.peer().replyTo(notify));
    } else {
        m_authorisation.peer().refuseBody(notify, diff.error());
    }
}

void XcapSubscription::end(const Error& why)
{
    if (!std::exchange(m_ended, true)) {
        m_callbacks.onEnded(why);
    }
}

} // namespace muster::client
