#include "site/services/sip/csk_uploads.h"

#include "documents/common/dialects.h"
#include "mikey/i_message.h"

#include <set>

namespace muster::site {
namespace {

constexpr std::chrono::seconds oldestUpload{300};
constexpr int mostUploadsAtOnce = 8;
constexpr int mostUploadsOfCore = 4096;

Error badUpload(const std::string& cause)
{
    return {ErrorCode::CannotDecrypt, "The CSK upload is refused. " + cause};
}

std::set<UserId> distinctIdsOf(const User& user)
{
    return {user.id, user.idFor(Service::Mcvideo), user.idFor(Service::Mcdata)};
}

} // namespace

CskUploads::CskUploads(Ledger& ledger, Kms& kms, Workers& workers) : m_ledger(ledger), m_kms(kms), m_workers(workers)
{
    ledger.observe(this, [this](const std::vector<Edit>& edits) {
        std::ranges::for_each(edits, std::bind_front(&CskUploads::follow, this));
    });
}

void CskUploads::open(transport::ConnectionId connection, const std::string& sender, const transport::BodyPart& part,
                      Callback done)
{
    Bytes message;
    mikey::IMessage parsed;
    Instant time;
    try {
        message = mikey::decodeMessage(asBytes(part.content));
        parsed = mikey::parseMessage(message);
        time = mikey::fromNtpTimestamp(parsed.timestamp().ntpUtc);
    } catch (const Error& error) {
        throw badUpload(error.cause());
    }
    if (std::chrono::abs(time - m_ledger.now()) > oldestUpload) {
        throw badUpload("Its time is more than five minutes from the site's.");
    }
    if (m_opening[connection] >= (sender.empty() ? mostUploadsAtOnce : mostUploadsOfCore)) {
        throw badUpload("This connection has too many under way.");
    }

    // Who the upload says that it is from counts only once the signature has been verified under that ID.
    const std::uint64_t period = m_kms.certificate().periodAt(time);
    const UserId claimed = senderOf(parsed, period);
    const User* user = m_ledger.state().userWithAnyId(claimed);
    const documents::DialectRules& rules = documents::rulesOf(user != nullptr ? user->dialect : Dialect::Standard);
    const auto opener = attempt([&] { return m_kms.opener(responderOf(parsed, period), rules.style.uidForm, time); });
    if (!opener.ok()) {
        throw badUpload(opener.error().cause());
    }
    const mikey::Expectations expectations{.candidates = {claimed.utf8()},
                                           .zeroStatusIsLive = rules.sendsLiveKeysWithZeroStatus};

    ++m_opening[connection];
    const std::string source = sender.empty() ? std::to_string(static_cast<std::uint64_t>(connection)) : sender;
    m_workers.run([opener = opener.value(), message, expectations] { return opener->open(message, expectations); },
                  [this, connection, source, edition = KeysEdition::of(m_ledger),
                   done = std::move(done)](const Outcome<mikey::OpenedMessage>& opened) {
                      if (const auto opening = m_opening.find(connection); opening != m_opening.end()) {
                          --opening->second;
                          done(opened.ok() ? attempt([&] { return accept(source, opened.value(), edition); })
                                           : badUpload(opened.error().cause()));
                      }
                  });
}

// Null for a UID that is no user's, and for a URI that is no MC ID.
UserId CskUploads::senderOf(const mikey::IMessage& upload, std::uint64_t period)
{
    if (const mikey::IdentityPayload* named = upload.identity(mikey::IdentityRole::Initiator)) {
        const auto id =
            attempt([&] { return UserId::parse(QString::fromStdString(std::string(asText(named->identity)))); });
        return id.ok() ? id.value() : UserId();
    }
    mikey::Uid uid{};
    std::ranges::copy(upload.identity(mikey::IdentityRole::InitiatorUid)->identity, uid.begin());
    const UidTable& uids = uidsIn(period);
    const auto found = uids.find(uid);
    return found == uids.end() ? UserId() : found->second;
}

// An upload for somebody else goes to the MC service server's opener, which says so.
std::string CskUploads::responderOf(const mikey::IMessage& upload, std::uint64_t period) const
{
    const mikey::IdentityPayload* named = upload.identity(mikey::IdentityRole::Responder);
    for (const std::string& uri : siteIdentities(m_ledger)) {
        if (named != nullptr ? asText(named->identity) == uri
                             : std::ranges::equal(upload.identity(mikey::IdentityRole::ResponderUid)->identity,
                                                  m_kms.certificate().uidOf(uri, period))) {
            return uri;
        }
    }
    return m_ledger.identities().server;
}

const CskUploads::UidTable& CskUploads::uidsIn(std::uint64_t period)
{
    if (m_uidsUnder != m_kms.certificate() || m_uidsReading != m_ledger.replication().reading()) {
        m_uids.clear();
        m_uidsUnder = m_kms.certificate();
        m_uidsReading = m_ledger.replication().reading();
    }
    const std::uint64_t oldest = m_uidsUnder->periodAt(m_ledger.now() - oldestUpload);
    m_uids.erase(m_uids.begin(), m_uids.lower_bound(std::min(oldest, period)));
    const auto [table, isNew] = m_uids.try_emplace(period);
    if (isNew) {
        for (const auto& [primary, user] : m_ledger.state().users()) {
            for (const UserId& id : distinctIdsOf(user)) {
                table->second.emplace(m_uidsUnder->uidOf(id.utf8(), period), id);
            }
        }
    }
    return table->second;
}

void CskUploads::follow(const Edit& edit)
{
    if (!isOneOf<User>(edit)) {
        return;
    }
    for (auto& [period, table] : m_uids) {
        for (const UserId& id : edit.before ? distinctIdsOf(std::get<User>(*edit.before)) : std::set<UserId>()) {
            if (m_ledger.state().userWithAnyId(id) == nullptr) {
                table.erase(m_uidsUnder->uidOf(id.utf8(), period));
            }
        }
        for (const UserId& id : edit.after ? distinctIdsOf(std::get<User>(*edit.after)) : std::set<UserId>()) {
            table.emplace(m_uidsUnder->uidOf(id.utf8(), period), id);
        }
    }
}

UploadedCsk CskUploads::accept(const std::string& source, const mikey::OpenedMessage& message, KeysEdition edition)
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
    if (abs(message.time - m_ledger.now()) <= oldestUpload) {
        m_ledger.noteAgreedClock();
    }
    return {*message.initiator,
            std::make_shared<const documents::ProtectionKeys>(mikey::Csk(message.key.reveal()),
                                                              mikey::CskId(message.keyId), *message.initiator),
            message.responder.value_or(""), edition};
}

} // namespace muster::site
