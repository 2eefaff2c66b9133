#include "tests/handset/key_store.h"

#include "media/voice_streams.h"
#include "mikey/sealer.h"
#include "transport/url.h"

#include <QDateTime>

namespace muster::tests::handset {
namespace {

/// The `KmsMessage` of the answer.
Xml askKms(const Web& web, const std::string& kmsUrl, const SignIn& signIn, const std::string& request)
{
    const std::string url = kmsUrl + "/keymanagement/identity/v1/" + request;
    const Xml response(contentOf(web.fetch(url, signIn.accessToken, "application/xml")));
    require(response.text("/kms:KmsResponse/kms:UserUri") == signIn.user && response.text("kms:ClientReqUrl") == url,
            "The KMS has answered another request than " + url + ": " + response.canonical());
    return response.all("kms:KmsMessage").at(0);
}

mikey::KmsCertificate certificateIn(const Xml& message)
{
    const Xml certificate = message.all("kms:KmsInit//kms:KmsCertificate").at(0);
    return {certificate.text("kms:KmsUri"), std::stoull(certificate.text("kms:UserKeyPeriod")),
            std::stoull(certificate.text("kms:UserKeyOffset")),
            crypto::SakkePublicKey(fromHex(certificate.text("kms:PubEncKey"))),
            crypto::EccsiPublicKey(fromHex(certificate.text("kms:PubAuthKey")))};
}

mikey::KeySet keySetIn(const Xml& message, const mikey::KmsCertificate& kms)
{
    const Xml set = message.all("kms:KmsKeyProv/kms:KmsKeySet").at(0);
    mikey::KeySet keys{.uri = set.text("kms:UserUri"),
                       .periodNumber = std::stoull(set.text("kms:KeyPeriodNo")),
                       .rsk = crypto::Rsk(fromHex(set.text("kms:UserDecryptKey"))),
                       .ssk = crypto::Ssk(fromHex(set.text("kms:UserSigningKeySSK"))),
                       .pvt = fromHex(set.text("kms:UserPubTokenPVT"))};
    keys.uid = kms.uidOf(keys.uri, keys.periodNumber);
    require(set.text("kms:UserID") == toBase64(keys.uid), "The key set has another's UID.");
    mikey::checkKeySet(keys, kms);
    return keys;
}

} // namespace

KeyStore::KeyStore(const Web& web, const std::string& kmsUrl, const SignIn& signIn, const Clock& clock,
                   crypto::Random& random)
    : m_clock(clock),
      m_random(random),
      m_kms(certificateIn(askKms(web, kmsUrl, signIn, "init"))),
      m_keySet(keySetIn(askKms(web, kmsUrl, signIn, "keyprov/" + transport::percentEncode(signIn.user)), m_kms)),
      m_opener({m_kms}, {m_keySet})
{
}

transport::BodyPart KeyStore::upload(const Protection& protection, const std::string& server, bool uidsOnly) const
{
    const mikey::Envelope envelope{.responder = server,
                                   .key = protection.csk(),
                                   .keyId = protection.cskId(),
                                   .rand = mikey::freshRand(m_random),
                                   .time = m_clock.now(),
                                   .style = {.hideIdentities = uidsOnly}};
    return {.contentType = "application/mikey",
            .transferEncoding = "base64",
            .content = toBase64(mikey::Sealer(m_kms, m_keySet).seal(envelope, m_kms, m_random))};
}

void KeyStore::take(const Xml& gktp, const std::string& group, const std::string& gms)
{
    const mikey::OpenedMessage opened = m_opener.open(fromHex(gktp.text()), {.initiator = gms});
    const std::string id = opened.keyId.toHex();
    require(std::ranges::count(opened.parameters.groupIds, group) == 1, "Key " + id + " does not list " + group + '.');
    if (opened.revoked) {
        m_gmks[id].revoked = true;
        return;
    }
    const QDateTime written = QDateTime::fromString(QString::fromStdString(gktp.text("@activationtime")), Qt::ISODate);
    const Instant activation = fromUnixSeconds(written.toSecsSinceEpoch());
    require(opened.parameters.activation == activation, "Key " + id + " has not one activation in both places.");
    for (const auto& [knownId, known] : m_gmks) {
        require(known.revoked || known.group != group || (knownId == id) == (known.activation == activation),
                "The activation of key " + id + " has moved, or is that of another key.");
    }
    if (Gmk& gmk = m_gmks[id]; !gmk.revoked) {
        gmk = {{mikey::Gmk(opened.key.reveal()), mikey::GmkId(opened.keyId), opened.rand},
               group,
               activation,
               opened.parameters.expiry.value_or(Instant::max())};
    }
}

const media::MediaKey* KeyStore::keyToTalkWith(const std::string& group) const
{
    const Gmk* latest = nullptr;
    for (const auto& [id, gmk] : m_gmks) {
        if (gmk.group == group && isAlive(gmk) && gmk.activation <= m_clock.now() &&
            (latest == nullptr || gmk.activation > latest->activation)) {
            latest = &gmk;
        }
    }
    return latest != nullptr ? &latest->key : nullptr;
}

bool KeyStore::holds(const std::string& keyId) const
{
    return m_gmks.contains(keyId) && isAlive(m_gmks.at(keyId));
}

Bytes KeyStore::talk(const std::string& group, std::string_view words) const
{
    const media::MediaKey* key = keyToTalkWith(group);
    if (key == nullptr) {
        throw Error(ErrorCode::NoKey, "The handset has no key for " + group + '.');
    }
    return media::Talker(*key, m_keySet.uri, mikey::CryptoSession::McpttGroup, m_random).protectMedia(asBytes(words));
}

std::string KeyStore::hear(ByteView packet) const
{
    const std::string id = media::readProtectedPacket(packet).keyId.toHex();
    if (!holds(id)) {
        throw Error(ErrorCode::NoKey, "The handset does not hold key " + id + '.');
    }
    return std::string(asText(media::Receiver(m_gmks.at(id).key, mikey::CryptoSession::McpttGroup).open(packet)));
}

} // namespace muster::tests::handset
