#include "mikey/sealer.h"

#include "mikey/derivations.h"
#include "mikey/i_message.h"

namespace muster::mikey {
namespace {

bool namesGroupInDraftFormat(const Envelope& envelope)
{
    return envelope.style.format == KeyFormat::Draft && !envelope.parameters.groupIds.empty();
}

SymmetricKey keyToCarry(const Envelope& envelope)
{
    return envelope.parameters.revoked && envelope.style.format == KeyFormat::Draft ? SymmetricKey() : envelope.key;
}

CsbId csbIdOf(const Envelope& envelope, const SymmetricKey& carried)
{
    if (envelope.keyId.hasPurpose(Purpose::Gmk) || namesGroupInDraftFormat(envelope)) {
        return CsbId(gukIdOf(GmkId(envelope.keyId), Gmk(carried.reveal()), envelope.responder));
    }
    return CsbId(envelope.keyId);
}

ExtensionPayload parametersExtension(const Envelope& envelope, const SymmetricKey& carried, CsbId csbId,
                                     crypto::Random& random)
{
    if (envelope.style.format == KeyFormat::Draft) {
        return {ExtensionType::VendorId, sealDraftKeyParameters(envelope.parameters, carried, random)};
    }
    return {ExtensionType::KeyParameters,
            sealKeyParameters(envelope.parameters, envelope.style.format, carried, csbId, envelope.time, random)};
}

IdentityPayload uriPayload(IdentityRole role, std::string_view uri)
{
    return {role, copyOf(asBytes(uri))};
}

} // namespace

Sealer::Sealer(const KmsCertificate& kms, const KeySet& initiator)
    : m_kms(kms),
      m_uri(initiator.uri),
      m_uid(initiator.uid),
      m_uidForm(uidFormOf(initiator, kms)),
      m_periodNumber(initiator.periodNumber),
      m_signer(kms.pubAuthKey, identifierOf(m_uid, m_uidForm), initiator.ssk, initiator.pvt)
{
    checkUid(initiator, kms);
}

void Sealer::check(const Envelope& envelope) const
{
    if (const std::uint64_t period = m_kms.periodAt(envelope.time); period != m_periodNumber) {
        throw Error(ErrorCode::Expired,
                    "The signing keys of " + m_uri + " are for key period " + std::to_string(m_periodNumber) +
                        ", but the message is dated in period " + std::to_string(period) + '.',
                    "Fetch the key set for that period.");
    }
    if (envelope.responder.empty()) {
        throw Error(ErrorCode::InvalidValue, "A MIKEY message needs a responder.");
    }
    if (std::ranges::any_of(envelope.parameters.groupIds, [](const std::string& id) { return id.empty(); })) {
        throw Error(ErrorCode::InvalidValue, "A key cannot name a group whose ID is empty.");
    }
    if (envelope.key == SymmetricKey() && !envelope.parameters.revoked) {
        throw Error(ErrorCode::InvalidKey, "An all-zero key can only be sent as a revocation.");
    }
    const std::uint8_t lastTag = namesGroupInDraftFormat(envelope)
                                     ? static_cast<std::uint8_t>(DraftPurpose::PrivateCall)
                                     : static_cast<std::uint8_t>(Purpose::Musik);
    if (envelope.keyId.tag() > lastTag) {
        throw Error(ErrorCode::InvalidKey, "Key ID " + envelope.keyId.toHex() + " has an undefined purpose tag.");
    }
}

Bytes Sealer::seal(const Envelope& envelope, const KmsCertificate& responderKms, crypto::Random& random) const
{
    return std::move(seal(std::span(&envelope, 1), responderKms, random).front());
}

std::vector<Bytes> Sealer::seal(std::span<const Envelope> envelopes, const KmsCertificate& responderKms,
                                crypto::Random& random) const
{
    std::vector<crypto::SakkeRequest> requests;
    std::vector<Uid> uids;
    requests.reserve(envelopes.size());
    uids.reserve(envelopes.size());
    for (const Envelope& envelope : envelopes) {
        check(envelope);
        uids.push_back(responderKms.uidOf(envelope.responder, responderKms.periodAt(envelope.time)));
        requests.push_back(
            {crypto::Ssv(keyToCarry(envelope).reveal()), identifierOf(uids.back(), m_uidForm), envelope.style.padding});
    }
    std::vector<Bytes> encapsulated = responderKms.pubEncKey.encapsulate(requests);

    std::vector<Bytes> messages;
    messages.reserve(envelopes.size());
    for (std::size_t i = 0; i < envelopes.size(); ++i) {
        const Envelope& envelope = envelopes[i];
        const crypto::SakkeRequest& request = requests[i];
        const SymmetricKey carried(request.ssv.reveal());
        const bool hide = envelope.style.hideIdentities;

        IMessage message{.header = CommonHeader{.csbId = csbIdOf(envelope, carried)}};
        message.payloads = {
            TimestampPayload{toNtpTimestamp(envelope.time)},
            RandPayload{envelope.rand},
            hide ? IdentityPayload{IdentityRole::InitiatorUid, copyOf(m_uid)}
                 : uriPayload(IdentityRole::Initiator, m_uri),
            hide ? IdentityPayload{IdentityRole::ResponderUid, copyOf(uids[i])}
                 : uriPayload(IdentityRole::Responder, envelope.responder),
            uriPayload(IdentityRole::InitiatorKms, m_kms.uri),
            uriPayload(IdentityRole::ResponderKms, responderKms.uri),
            SakkePayload{std::move(encapsulated[i])},
            parametersExtension(envelope, carried, message.header.csbId, random),
        };
        if (envelope.style.sakkeToSelf) {
            const SakkePayload toSelf{m_kms.pubEncKey.encapsulate(request.ssv, identifierOf(m_uid, m_uidForm))};
            message.payloads.emplace_back(ExtensionPayload{ExtensionType::SakkeToSelf, writeSakkeToSelf(toSelf)});
        }
        Bytes& bytes = messages.emplace_back(signedPartOf(message));
        append(bytes, m_signer.sign(bytes, random));
    }
    return messages;
}

std::vector<Bytes> SealerSet::seal(std::span<const Envelope> envelopes, const KmsCertificate& responderKms,
                                   crypto::Random& random) const
{
    std::map<Choice, std::vector<std::size_t>> places;
    for (std::size_t i = 0; i < envelopes.size(); ++i) {
        places[choiceIn(envelopes[i].style)].push_back(i);
    }
    if (places.size() == 1) {
        return m_sealers.at(places.begin()->first).seal(envelopes, responderKms, random);
    }
    std::vector<Bytes> messages(envelopes.size());
    for (const auto& [choice, own] : places) {
        std::vector<Envelope> batch;
        batch.reserve(own.size());
        for (const std::size_t place : own) {
            batch.push_back(envelopes[place]);
        }
        std::vector<Bytes> sealed = m_sealers.at(choice).seal(batch, responderKms, random);
        for (std::size_t i = 0; i < own.size(); ++i) {
            messages[own[i]] = std::move(sealed[i]);
        }
    }
    return messages;
}

} // namespace muster::mikey
