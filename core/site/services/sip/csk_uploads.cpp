#include "site/services/sip/csk_uploads.h"

#include "mikey/i_message.h"
#include "mikey/message_text.h"
#include "transport/sip_fields.h"

namespace muster::site {
namespace {

constexpr std::chrono::seconds oldestUpload{300};
constexpr int mostUploadsAtOnce = 8;
constexpr int mostUploadsOfCore = 4096;

Error badUpload(const std::string& cause)
{
    return {ErrorCode::CannotDecrypt, "The CSK upload is refused. " + cause};
}

} // namespace

void CskUploads::open(transport::ConnectionId connection, const std::string& sender,
                      const transport::SipMessage& request, const transport::BodyPart& part, Callback done)
{
    Bytes message;
    Instant time;
    try {
        message = mikey::decodeMessage(asBytes(part.content));
        time = mikey::fromNtpTimestamp(mikey::parseMessage(message).timestamp().ntpUtc);
    } catch (const Error& error) {
        throw badUpload(error.cause());
    }
    if (std::chrono::abs(time - m_ledger.now()) > oldestUpload) {
        throw badUpload("Its time is more than five minutes from the site's.");
    }
    if (m_opening[connection] >= (sender.empty() ? mostUploadsAtOnce : mostUploadsOfCore)) {
        throw badUpload("This connection has too many under way.");
    }

    ++m_opening[connection];
    const std::string source = sender.empty() ? std::to_string(static_cast<std::uint64_t>(connection)) : sender;
    m_workers.run([opener = m_kms.opener(time), message,
                   senders = possibleSenders(request)] { return opener->open(message, {.candidates = senders}); },
                  [this, connection, source, done = std::move(done)](const Outcome<mikey::OpenedMessage>& opened) {
                      if (const auto opening = m_opening.find(connection); opening != m_opening.end()) {
                          --opening->second;
                          done(opened.ok() ? attempt([&] { return accept(source, opened.value()); })
                                           : badUpload(opened.error().cause()));
                      }
                  });
}

// An upload may hide its sender, who can then only be recognised among the IDs of the request's sender.
std::vector<std::string> CskUploads::possibleSenders(const transport::SipMessage& request) const
{
    const auto from =
        attempt([&] { return UserId::parse(QString::fromStdString(transport::uriOf(request.headers.value("From")))); });
    std::vector<std::string> ids;
    if (const User* user = from.ok() ? m_ledger.state().userWithAnyId(from.value()) : nullptr) {
        for (const Service service : allServices) {
            ids.push_back(user->idFor(service).utf8());
        }
    }
    return ids;
}

UploadedCsk CskUploads::accept(const std::string& source, const mikey::OpenedMessage& message)
{
    if (!message.initiator || message.isGroupKey || !message.keyId.hasPurpose(mikey::Purpose::Csk) || message.revoked) {
        throw badUpload("It is not a live CSK from a known sender.");
    }

    while (!m_seenInOrder.empty() && m_seenInOrder.front().first + 2 * oldestUpload < m_ledger.now()) {
        m_seen.erase(m_seenInOrder.front().second);
        m_seenInOrder.pop_front();
    }
    const auto [seen, isNew] = m_seen.emplace(*message.initiator + toHex(message.rand), source);
    if (isNew) {
        m_seenInOrder.emplace_back(m_ledger.now(), seen->first);
    } else if (seen->second != source) {
        throw badUpload("It has been used before.");
    }
    return {*message.initiator, std::make_shared<const documents::ProtectionKeys>(
                                    mikey::Csk(message.key.reveal()), mikey::CskId(message.keyId), *message.initiator)};
}

} // namespace muster::site
