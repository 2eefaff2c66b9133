#include "client/stamps.h"

#include "documents/common/service_names.h"
#include "transport/sip_fields.h"

namespace muster::client {
namespace {

constexpr std::chrono::minutes oldestStamp{5};

} // namespace

Stamper::Stamper(std::string from, std::string to, crypto::Random& random)
    : m_last{.from = std::move(from), .to = std::move(to), .run = transport::randomToken(random)}
{
}

BodyParts Stamper::stampAndSign(BodyParts parts, const std::string& request, Instant now,
                                const documents::ProtectionKeys& keys)
{
    m_last.request = request;
    m_last.time = now;
    ++m_last.sequence;
    parts.push_back({.contentType = std::string(documents::media::stamp), .content = documents::writeStamp(m_last)});
    return withSignatures(std::move(parts), keys);
}

void StampCheck::accept(const BodyParts& parts, const std::string& from, const std::string& request, Instant now)
{
    const transport::BodyPart* part = transport::findPart(parts, documents::media::stamp);
    const documents::Stamp stamp = part != nullptr ? documents::readStamp(part->content) : documents::Stamp();
    if (stamp.from != from || stamp.to != m_ownIdentity || stamp.request != request) {
        throw Error(ErrorCode::Unauthenticated, "The request is not stamped for this use.");
    }
    if (std::chrono::abs(stamp.time - now) > oldestStamp) {
        throw Error(ErrorCode::Unauthenticated, "The two clocks differ by more than five minutes.");
    }
    std::erase_if(m_last, [now](const auto& held) { return held.second.time + 2 * oldestStamp < now; });
    documents::Stamp& last = m_last[{from, stamp.run}];
    if (stamp.sequence <= last.sequence) {
        throw Error(ErrorCode::Unauthenticated, "The request has been made before, or comes after a later one.");
    }
    last = stamp;
}

} // namespace muster::client
