#include "site/services/partners/partner_keys.h"

#include "base/attempt.h"
#include "documents/common/dialects.h"
#include "mikey/i_message.h"
#include "site/ledger/secret_names.h"
#include "site/rules/keys/envelopes.h"
#include "site/rules/nodes/tls_certificates.h"
#include "transport/tls_settings.h"

namespace muster::site {
namespace {

Error notAPartner()
{
    return {ErrorCode::Unauthenticated, "The sender is not a partner there, or does not have the SPK."};
}

} // namespace

documents::PartnerCard cardOf(const Partner& partner)
{
    return documents::readPartnerFile(asBytes(partner.card.toStdString())).card;
}

void takeCardUpdate(Ledger& ledger, Partner partner, const documents::CardUpdate& update)
{
    documents::PartnerCard card = cardOf(partner);
    QStringList news;
    if (std::exchange(card.kms, update.kms) != update.kms) {
        news.append("a new KMS certificate");
    }
    if (std::exchange(card.caPem, update.caPem) != update.caPem) {
        news.append("new TLS authorities");
    }
    if (news.isEmpty()) {
        return;
    }
    if (card.kms.uri == ledger.identities().kms || !attempt([&] { return transport::Trust(card.caPem); }).ok()) {
        throw Error(ErrorCode::Malformed, "The card names the receiver's own KMS, or has a damaged TLS authority.");
    }
    partner.card = QString::fromStdString(documents::writePartnerFile({card}));
    Change change(ledger, partner.domain);
    change.put(partner);
    change.describe(partner.domain, QString("%1 has %2.").arg(partner.domain, news.join(" and ")));
    change.commit("partner.card");
}

const Partner& partnerWithGms(const SiteState& state, const std::string& identity)
{
    for (const auto& [domain, partner] : state.partners()) {
        if (partner.gms.toStdString() == identity) {
            return partner;
        }
    }
    throw notAPartner();
}

media::SignallingKey spkOf(const Ledger& ledger, const Partner& partner, quint32 id)
{
    return keyAndRandOf(ledger, secrets::spkOf(partner.domain, id), id);
}

documents::ProtectionKeys ownKeysFor(const Ledger& ledger, const Partner& partner, quint32 spkId)
{
    return {spkOf(ledger, partner, spkId).key.reveal(), mikey::KeyId(spkId), ledger.identities().gms};
}

documents::ProtectionKeys verifiedKeysOf(const Ledger& ledger, const Partner& partner, const client::BodyParts& parts)
{
    try {
        const std::uint32_t id = client::signingKeyIdOf(parts).value_or(0);
        if (id != 0 && (id == partner.spkId || id == partner.otherSpkId)) {
            documents::ProtectionKeys keys(spkOf(ledger, partner, id).key.reveal(), mikey::KeyId(id),
                                           partner.gms.toStdString());
            client::verifySignatures(parts, keys);
            return keys;
        }
    } catch (const Error& error) {
        if (error.code() != ErrorCode::BadSignature) {
            throw;
        }
    }
    throw notAPartner();
}

documents::CardUpdate PartnerSealing::ownCardUpdate() const
{
    return {authoritiesForRadios(m_ledger), m_kms.certificate()};
}

std::vector<documents::Gktp> PartnerSealing::gktpsFor(const Partner& partner, const Owed& owed)
{
    const Instant now = m_ledger.now();
    Envelopes envelopes(m_ledger, now);
    std::vector<documents::Gktp> gktps;
    const QList<KeyNumber> keys = keysInSendingOrder(m_ledger.state(), owed, partner.dialect).value(0);
    gktps.reserve(keys.size());
    for (const KeyNumber key : keys) {
        const mikey::Envelope envelope = envelopes.to(partner.gms.toStdString(), partner.dialect, key);
        gktps.push_back({std::to_string(key.value),
                         m_kms.gmsSealer(now, {.uidForm = envelope.style.uidForm})
                             .seal(envelope, kmsOf(partner), m_ledger.random()),
                         envelope.parameters.activation});
    }
    return gktps;
}

// The fingerprint goes under the signature, which ties the SPK to both cards.
Bytes PartnerSealing::sealSpk(const Partner& partner, const media::SignallingKey& spk)
{
    const Instant now = m_ledger.now();
    const mikey::MessageStyle& style = documents::rulesOf(partner.dialect).style;
    return m_kms.gmsSealer(now, {.uidForm = style.uidForm})
        .seal({partner.gms.toStdString(), spk.key, spk.id, spk.rand, now,
               mikey::KeyParameters{.text = partner.fingerprint.toStdString()}, style},
              kmsOf(partner), m_ledger.random());
}

mikey::OpenedMessage PartnerSealing::open(const Partner& partner, ByteView message)
{
    const Instant sent = mikey::fromNtpTimestamp(mikey::parseMessage(message).timestamp().ntpUtc);
    const Outcome<mikey::OpenedMessage> opened = attempt([&] {
        return m_kms.gmsOpener(kmsOf(partner), sent)
            .open(message, {.initiator = partner.gms.toStdString(),
                            .zeroStatusIsLive = documents::rulesOf(partner.dialect).sendsLiveKeysWithZeroStatus});
    });
    // After a 503 the partner greets and sends again. After a refusal it would replace the key, and wait.
    if (!opened.ok() && opened.error().code() == ErrorCode::CannotDecrypt &&
        m_ledger.state().policy().keysEdition > 0) {
        throw Error(ErrorCode::OnHold,
                    "The key is not sealed to the present KMS of " + m_ledger.identities().host + '.');
    }
    if (opened.value().initiatorKms != kmsOf(partner).uri) {
        throw Error(ErrorCode::WrongSigner, "The key was not signed under the partner's KMS.");
    }
    return opened.value();
}

media::SignallingKey PartnerSealing::openSpk(const Partner& partner, ByteView message)
{
    const mikey::OpenedMessage opened = open(partner, message);
    if (opened.isGroupKey || !opened.keyId.hasPurpose(mikey::Purpose::Spk) || opened.revoked) {
        throw Error(ErrorCode::InvalidKey, "The message carries no live SPK.");
    }
    if (opened.parameters.text != partner.fingerprint.toStdString()) {
        throw Error(ErrorCode::WrongSigner, "The two sites do not have the same description of each other.");
    }
    return {opened.key, opened.keyId, opened.rand};
}

const mikey::KmsCertificate& PartnerSealing::kmsOf(const Partner& partner)
{
    const auto known = m_certificates.find(partner.domain);
    if (known == m_certificates.end() || known->second.first != partner.card) {
        m_certificates.insert_or_assign(partner.domain, std::pair(partner.card, cardOf(partner).kms));
    }
    return m_certificates.at(partner.domain).second;
}

} // namespace muster::site
