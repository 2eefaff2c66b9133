#include "client/sip_peer.h"

#include "client/feature_tags.h"
#include "documents/common/warning.h"
#include "transport/sip_message.h"

namespace muster::client {
namespace {

constexpr std::string_view clientHost = "muster.invalid";

bool isLowerCase(char c)
{
    return c >= 'a' && c <= 'z';
}

} // namespace

void SipPeer::request(transport::SipMessage message, transport::SipEndpoint::ResponseCallback done) const
{
    endpoint->request(connection, std::move(message), std::move(done));
}

void SipPeer::respond(const transport::SipMessage& request, int status) const
{
    endpoint->respond(connection, transport::responseTo(request, status));
}

Reply SipPeer::replyTo(const transport::SipMessage& request) const
{
    const transport::SipMessage head{.method = request.method, .uri = request.uri, .headers = request.headers};
    return [peer = *this, head](const std::optional<Error>& refusal) {
        transport::SipMessage response = transport::responseTo(head, refusal ? 488 : 200);
        if (refusal) {
            transport::addWarning(response, clientHost, reasonFor(*refusal));
        }
        peer.endpoint->respond(peer.connection, std::move(response));
    };
}

ProofReply SipPeer::proveTo(const transport::SipMessage& request) const
{
    return [peer = *this, request](const Outcome<Bytes>& payload) {
        if (!payload.ok()) {
            peer.replyTo(request)(payload.error());
            return;
        }
        transport::SipMessage response = transport::responseTo(request, 200);
        response.headers.add(proofHeader, toHex(payload.value()));
        peer.endpoint->respond(peer.connection, std::move(response));
    };
}

void SipPeer::refuseBody(const transport::SipMessage& request, const Error& fault) const
{
    if (fault.code() != ErrorCode::BadSignature && fault.code() != ErrorCode::CannotDecrypt) {
        replyTo(request)(fault);
        return;
    }
    const documents::Warning warning = *documents::warningFor(fault.code());
    transport::SipMessage response = transport::responseTo(request, documents::statusOf(warning));
    transport::addWarning(response, clientHost, documents::textOf(warning));
    endpoint->respond(connection, std::move(response));
}

std::string SipPeer::contact()
{
    return "<sip:client@" + std::string(clientHost) + ";transport=tls>";
}

std::string reasonFor(const Error& refusal)
{
    std::string reason = refusal.cause();
    if (reason.ends_with('.')) {
        reason.pop_back();
    }
    const bool startsWithAWord = reason.size() > 1 && (isLowerCase(reason[1]) || reason[1] == ' ');
    if (startsWithAWord && reason[0] >= 'A' && reason[0] <= 'Z') {
        reason[0] = static_cast<char>(reason[0] - 'A' + 'a');
    }
    return reason;
}

std::string describeResponse(const transport::SipMessage& response)
{
    return std::to_string(response.status) + " (" + transport::warningOf(response).value_or(response.reason) + ')';
}

} // namespace muster::client
