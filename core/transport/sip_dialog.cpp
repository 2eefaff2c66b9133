#include "transport/sip_dialog.h"

#include "base/error.h"
#include "transport/sip_message.h"

#include <algorithm>

namespace muster::transport {

namespace {

std::string tagIn(const SipMessage& message, std::string_view field)
{
    return parameterOf(message.headers.value(field), "tag").value_or("");
}

} // namespace

SipDialog SipDialog::start(std::string_view localUri, std::string_view remoteUri, std::string contact,
                           crypto::Random& random)
{
    SipDialog dialog;
    dialog.m_callId = randomToken(random);
    dialog.m_localUri = localUri;
    dialog.m_localTag = randomToken(random);
    dialog.m_contact = std::move(contact);
    dialog.m_remoteUri = remoteUri;
    dialog.m_remoteTarget = remoteUri;
    return dialog;
}

SipDialog SipDialog::accept(const SipMessage& request, std::string contact, crypto::Random& random)
{
    if (tagIn(request, "From").empty() || request.headers.items("Contact").empty()) {
        throw Error(ErrorCode::Malformed, "A request that starts a dialog needs a From tag and a Contact.");
    }
    SipDialog dialog;
    dialog.m_callId = request.headers.value("Call-ID");
    dialog.m_localUri = uriOf(request.headers.value("To"));
    dialog.m_localTag = randomToken(random);
    dialog.m_contact = std::move(contact);
    dialog.m_remoteUri = uriOf(request.headers.value("From"));
    dialog.m_remoteSequence = cseqOf(request).number;
    dialog.learn(request, tagIn(request, "From"));
    return dialog;
}

std::string SipDialog::id() const
{
    return m_callId + ' ' + m_localTag;
}

std::string SipDialog::idOf(const SipMessage& request)
{
    const std::string tag = tagIn(request, "To");
    return tag.empty() ? tag : request.headers.value("Call-ID") + ' ' + tag;
}

SipMessage SipDialog::request(std::string method)
{
    SipMessage message{.method = std::move(method), .uri = m_remoteTarget};
    for (const std::string& route : m_routes) {
        message.headers.add("Route", route);
    }
    message.headers.add("From", nameAddr(m_localUri) + ";tag=" + m_localTag);
    message.headers.add("To", nameAddr(m_remoteUri) + (m_remoteTag.empty() ? "" : ";tag=" + m_remoteTag));
    message.headers.add("Call-ID", m_callId);
    message.headers.add("CSeq", std::to_string(++m_localSequence) + ' ' + message.method);
    message.headers.add("Contact", m_contact);
    return message;
}

SipMessage SipDialog::response(const SipMessage& request, int status) const
{
    SipMessage message = responseTo(request, status);
    if (tagIn(request, "To").empty()) {
        message.headers.set("To", request.headers.value("To") + ";tag=" + m_localTag);
    }
    if (message.isSuccess()) {
        for (std::string& route : request.headers.values("Record-Route")) {
            message.headers.add("Record-Route", std::move(route));
        }
        message.headers.add("Contact", m_contact);
    }
    return message;
}

void SipDialog::receiveResponse(const SipMessage& response)
{
    std::string tag = tagIn(response, "To");
    if (response.isSuccess() && (m_remoteTag.empty() || tag == m_remoteTag)) {
        learn(response, std::move(tag));
    }
}

void SipDialog::receiveRequest(const SipMessage& request)
{
    std::string tag = tagIn(request, "From");
    if (idOf(request) != id() || tag.empty() || (!m_remoteTag.empty() && tag != m_remoteTag)) {
        throw Error(ErrorCode::NotFound, "The SIP request belongs to no known dialog.");
    }
    const std::uint32_t sequence = cseqOf(request).number;
    if (m_remoteSequence && sequence <= *m_remoteSequence) {
        throw Error(ErrorCode::Replayed, "The SIP request is no newer than the last one in its dialog.");
    }
    learn(request, std::move(tag));
    m_remoteSequence = sequence;
}

void SipDialog::learn(const SipMessage& message, std::string remoteTag)
{
    if (const std::vector<std::string> contacts = message.headers.items("Contact"); !contacts.empty()) {
        m_remoteTarget = uriOf(contacts.front());
    }
    // The target may move, but the routes are fixed by the message that establishes the dialog.
    if (m_remoteTag.empty()) {
        m_remoteTag = std::move(remoteTag);
        m_routes = message.headers.items("Record-Route");
        if (!message.isRequest()) {
            std::ranges::reverse(m_routes);
        }
    }
}

} // namespace muster::transport
