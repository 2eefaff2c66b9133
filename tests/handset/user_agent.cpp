#include "tests/handset/user_agent.h"

#include "tests/handset/web.h"
#include "transport/sip_message.h"

#include <QCryptographicHash>
#include <QRegularExpression>

namespace muster::tests::handset {
namespace {

constexpr const char* icsi = "urn:urn-7:3gpp-service.ims.icsi.mcptt";
constexpr const char* icsiTag = R"(+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt")";

/// RFC 2617, without `qop`.
std::string credentialsFor(const SipMessage& challenge, const SipAccount& account)
{
    const auto md5 = [](const std::string& text) {
        return QCryptographicHash::hash(QByteArrayView(text), QCryptographicHash::Md5).toHex().toStdString();
    };
    const auto field = [&](const QString& name) {
        const QString offer = QString::fromStdString(challenge.headers.value("WWW-Authenticate"));
        return QRegularExpression(name + R"(="([^"]*))").match(offer).captured(1).toStdString();
    };
    const std::string uri = "sip:" + account.domain;
    const std::string response = md5(md5(account.name + ':' + field("realm") + ':' + account.password) + ':' +
                                     field("nonce") + ':' + md5("REGISTER:" + uri));
    return "Digest username=\"" + account.name + "\", realm=\"" + field("realm") + "\", nonce=\"" + field("nonce") +
           "\", uri=\"" + uri + "\", response=\"" + response + '"';
}

bool isSameEvent(const std::string& a, const std::string& b)
{
    return transport::leadingToken(a) == transport::leadingToken(b) &&
           transport::parameterOf(a, "id") == transport::parameterOf(b, "id");
}

} // namespace

QString statusOf(const SipMessage& response)
{
    const int warning = QString::fromStdString(transport::warningOf(response).value_or("")).left(3).toInt();
    return QString::number(response.status) + (warning != 0 ? u'/' + QString::number(warning) : QString());
}

SipMessage accepted(SipMessage response, const std::string& what)
{
    require(response.isSuccess(), what + " was answered " + transport::toWire(response));
    return response;
}

UserAgent::UserAgent(SipAccount account, const Clock& clock, crypto::Random& random)
    : m_account(std::move(account)),
      m_clock(clock),
      m_random(random),
      m_registrationId(transport::randomToken(random)),
      m_endpoint(
          m_network,
          [this](std::function<void()> task) {
              QMetaObject::invokeMethod(&m_context, std::move(task), Qt::QueuedConnection);
          },
          random,
          {[this](transport::ConnectionId connection, const SipMessage& incoming) { receive(connection, incoming); },
           [this](transport::ConnectionId, const Error&) { m_connection.reset(); }},
          {.host = "handset.invalid"})
{
}

std::string UserAgent::contact() const
{
    return "<sip:" + m_account.name + "@handset.invalid;transport=tls>;+g.3gpp.mcptt;" + icsiTag;
}

SipMessage UserAgent::request(const std::string& method, const std::string& uri) const
{
    const std::string self = "<sip:" + m_account.name + '@' + m_account.domain + '>';
    SipMessage message{.method = method,
                       .uri = uri,
                       .headers = {{"From", self}, {"To", method == "MESSAGE" ? '<' + uri + '>' : self}}};
    if (method != "REGISTER") {
        message.headers.add("P-Preferred-Service", icsi);
    }
    if (method == "MESSAGE") {
        message.headers.add("Accept-Contact", std::string("*;") + icsiTag + ";require;explicit");
    }
    return message;
}

SipMessage UserAgent::send(const SipMessage& request)
{
    if (!m_connection) {
        m_connection = m_endpoint.connect(m_account.host, m_account.port, transport::Trust(m_account.authorityPem));
    }
    const auto outcome = std::make_shared<std::optional<Outcome<SipMessage>>>();
    m_endpoint.request(*m_connection, request, [outcome](const Outcome<SipMessage>& got) { outcome->emplace(got); });
    await("a " + request.method + " is answered", [&] { return outcome->has_value(); });
    return (*outcome)->value();
}

SipMessage UserAgent::sendRegister(const Protection& protection, const std::vector<transport::BodyPart>& parts)
{
    SipMessage message = request("REGISTER", "sip:" + m_account.domain);
    message.headers.add("Call-ID", m_registrationId);
    message.headers.add("Contact", contact());
    message.headers.add("Expires", "600000");
    protection.sign(message, parts);
    const auto sendNext = [&] {
        message.headers.set("CSeq", std::to_string(++m_registerCount) + " REGISTER");
        return send(message);
    };
    SipMessage answer = sendNext();
    if (answer.status == 401) {
        message.headers.add("Authorization", credentialsFor(answer, m_account));
        answer = sendNext();
    }
    if (answer.isSuccess()) {
        require(answer.headers.has("Contact"), "The registrar lists no binding: " + transport::toWire(answer));
        registerAt = refreshTimeOf(answer);
    }
    return answer;
}

Subscription& UserAgent::startDialog(const std::string& server, const std::string& event, const Protection& protection)
{
    const std::string self = "sip:" + m_account.name + '@' + m_account.domain;
    subscriptions.push_back({transport::SipDialog::start(self, server, contact(), m_random), event, protection});
    return subscriptions.back();
}

void UserAgent::sendSubscribe(Subscription& subscription, std::uint32_t expires,
                              const std::vector<transport::BodyPart>& parts)
{
    SipMessage message = subscription.dialog.request("SUBSCRIBE");
    message.headers.add("P-Preferred-Service", icsi);
    message.headers.add("Event", subscription.event);
    message.headers.add("Accept", subscription.entries.empty() ? "application/pidf+xml" : "application/xcap-diff+xml");
    message.headers.add("Expires", std::to_string(expires));
    subscription.protection.sign(message, parts);
    const int before = subscription.notifyCount;
    subscription.answer = send(message);
    if (!subscription.answer.isSuccess()) {
        subscription.hasEnded = true;
        return;
    }
    subscription.dialog.receiveResponse(subscription.answer);
    subscription.refreshAt = refreshTimeOf(subscription.answer);
    await("a NOTIFY follows the SUBSCRIBE", [&] { return !m_fault.empty() || subscription.notifyCount > before; });
    requireNoFault();
}

Instant UserAgent::refreshTimeOf(const SipMessage& answer) const
{
    const std::string seconds =
        transport::parameterOf(answer.headers.value("Contact"), "expires").value_or(answer.headers.value("Expires"));
    require(!seconds.empty(), "No lifetime is granted in " + transport::toWire(answer));
    return m_clock.now() + std::chrono::seconds(std::stoll(seconds) / 2);
}

void UserAgent::requireNoFault() const
{
    require(m_fault.empty(), m_fault);
}

SipMessage UserAgent::answerNotify(const SipMessage& notify)
{
    const auto subscription = std::ranges::find_if(subscriptions, [&](const Subscription& candidate) {
        return !candidate.hasEnded && candidate.dialog.id() == transport::SipDialog::idOf(notify);
    });
    if (subscription == subscriptions.end()) {
        strays.push_back(notify);
        return transport::responseTo(notify, 481);
    }
    require(isSameEvent(notify.headers.value("Event"), subscription->event), "The Event is not the SUBSCRIBE's.");
    subscription->dialog.receiveRequest(notify);
    if (const std::optional<SipMessage> refusal = std::exchange(nextRefusal, std::nullopt)) {
        SipMessage response = subscription->dialog.response(notify, refusal->status);
        for (const transport::Header& field : refusal->headers) {
            response.headers.add(field.name, field.value);
        }
        return response;
    }
    for (const auto& [type, body] : subscription->protection.open(notify)) {
        subscription->notices.push_back(body);
        onNotice(body);
    }
    ++subscription->notifyCount;
    subscription->hasEnded = transport::leadingToken(notify.headers.value("Subscription-State")) == "terminated";
    return subscription->dialog.response(notify, 200);
}

void UserAgent::receive(transport::ConnectionId connection, const SipMessage& incoming)
{
    SipMessage response = transport::responseTo(incoming, 200);
    try {
        if (incoming.method == "NOTIFY") {
            response = answerNotify(incoming);
        } else if (incoming.method == "MESSAGE") {
            onMessage(incoming);
        }
    } catch (const std::exception& error) {
        response = transport::responseTo(incoming, 400);
        if (m_fault.empty()) {
            m_fault = error.what() + ('\n' + transport::toWire(incoming));
        }
    }
    m_endpoint.respond(connection, response);
}

} // namespace muster::tests::handset
