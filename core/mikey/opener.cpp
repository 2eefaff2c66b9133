#include "mikey/opener.h"

#include "mikey/derivations.h"
#include "mikey/i_message.h"

namespace muster::mikey {

/// The initiator or the responder, as far as the message and the reader's knowledge tell.
struct Opener::Party {
    Party(const IMessage& message, IdentityRole uriRole, IdentityRole uidRole, const KmsCertificate& certificate,
          Instant time)
        : kms(certificate), period(certificate.periodAt(time))
    {
        if (const IdentityPayload* named = message.identity(uriRole)) {
            uri = asText(named->identity);
            uid = kms.uidOf(*uri, period);
        } else {
            std::ranges::copy(message.identity(uidRole)->identity, uid.begin());
        }
    }

    const KmsCertificate& kms;
    std::uint64_t period;
    Uid uid{};
    std::optional<std::string> uri;
};

namespace {

std::string identityForPeople(const std::optional<std::string>& uri)
{
    constexpr std::size_t longest = 200;
    return uri ? printableText(asBytes(std::string_view(*uri).substr(0, longest))) : "a hidden identity";
}

/// Returns the form of the signer's UID under which it verifies.
UidForm verifySignature(ByteView message, const crypto::EccsiPublicKey& kms, const Uid& signer)
{
    const ByteView signature = message.last(crypto::eccsiSignatureSize);
    const ByteView covered = message.first(message.size() - signature.size());
    for (const UidForm form : {UidForm::Raw, UidForm::HexText}) {
        const Bytes identifier = identifierOf(signer, form);
        // Some versions of Alea and Softil leave out the SIGN payload's two octets of type and length.
        if (kms.verify(identifier, covered, signature) ||
            kms.verify(identifier, covered.first(covered.size() - 2), signature)) {
            return form;
        }
    }
    throw Error(ErrorCode::BadSignature, "The signature on the MIKEY message is not its initiator's.",
                "The message was changed on the way, or the two sides have different KMS certificates.");
}

// A Vendor ID extension beside type 7 is some vendor's own, and not the draft's.
ReadKeyParameters parametersIn(const IMessage& message, const SymmetricKey& key)
{
    if (const ExtensionPayload* extension = message.extension(ExtensionType::KeyParameters)) {
        return openKeyParameters(extension->data, key, message.header.csbId);
    }
    if (const ExtensionPayload* extension = message.extension(ExtensionType::VendorId)) {
        return {openDraftKeyParameters(extension->data, key), KeyFormat::Draft};
    }
    return {};
}

void identifyKey(OpenedMessage& opened)
{
    opened.isGroupKey = opened.csbId.hasPurpose(Purpose::Gmk) ||
                        (opened.format == KeyFormat::Draft && !opened.parameters.groupIds.empty());
    if (!opened.isGroupKey) {
        if (opened.csbId.tag() > static_cast<std::uint8_t>(Purpose::Musik)) {
            throw Error(ErrorCode::Unsupported, "Key ID " + opened.csbId.toHex() + " has an undefined purpose tag.");
        }
        opened.keyId = KeyId(opened.csbId);
        return;
    }
    if (!opened.responder) {
        throw Error(ErrorCode::NotForThisKey, "The GMK-ID cannot be recovered, because the responder is hidden.",
                    "Give the responder's URI, or open the message with its key set.");
    }
    opened.keyId = KeyId(gmkIdOf(GukId(opened.csbId), Gmk(opened.key.reveal()), *opened.responder));
}

} // namespace

Opener::Opener(std::vector<KmsCertificate> certificates, const std::vector<KeySet>& keySets, crypto::SakkeUse use)
    : m_certificates(std::move(certificates))
{
    for (const KeySet& keySet : keySets) {
        const auto issuer = std::ranges::find_if(m_certificates, [&keySet](const KmsCertificate& kms) {
            return kms.uidOf(keySet.uri, keySet.periodNumber) == keySet.uid;
        });
        if (issuer == m_certificates.end()) {
            throw Error(ErrorCode::InvalidKey,
                        "The UID in the key set of " + identityForPeople(keySet.uri) +
                            " fits none of the KMS certificates.",
                        "Fetch the KMS certificate and the key set again.");
        }
        const UidForm form = uidFormOf(keySet, *issuer);
        m_keySets.push_back(
            {keySet.uri, issuer->uri, keySet.uid, form, keySet.periodNumber,
             crypto::SakkeReceiver(issuer->pubEncKey, identifierOf(keySet.uid, form), keySet.rsk, use)});
    }
}

OpenedMessage Opener::open(ByteView message, const Expectations& expectations) const
{
    const IMessage parsed = parseMessage(message);
    const Instant time = fromNtpTimestamp(parsed.timestamp().ntpUtc);
    Party initiator(parsed, IdentityRole::Initiator, IdentityRole::InitiatorUid,
                    certificateOf(parsed.identity(IdentityRole::InitiatorKms)->identity, "initiator"), time);
    Party responder(parsed, IdentityRole::Responder, IdentityRole::ResponderUid,
                    certificateOf(parsed.identity(IdentityRole::ResponderKms)->identity, "responder"), time);
    const UidForm uidForm = verifySignature(message, initiator.kms.pubAuthKey, initiator.uid);

    const HeldKeySet* held = keySetOf(responder, uidForm);
    const ExtensionPayload* toSelf = parsed.extension(ExtensionType::SakkeToSelf);
    const bool asInitiator = held == nullptr && toSelf != nullptr && expectations.acceptOwnMessage;
    if (asInitiator) {
        held = keySetOf(initiator, uidForm);
    }
    name(initiator, expectations, held);
    name(responder, expectations, held);
    if (expectations.initiator && initiator.uri != expectations.initiator) {
        throw Error(ErrorCode::WrongSigner, "The MIKEY message is signed by " + identityForPeople(initiator.uri) +
                                                ", and not by " + identityForPeople(expectations.initiator) + '.');
    }
    if (held == nullptr) {
        refuseResponder(responder);
    }

    const SakkePayload sakke = asInitiator ? parseSakkeToSelf(toSelf->data) : parsed.sakke();
    const SymmetricKey key(held->receiver.decapsulate(sakke.encapsulated).reveal());
    ReadKeyParameters read = parametersIn(parsed, key);
    if (expectations.zeroStatusIsLive && !read.parameters.sharedWithGateway) {
        read.parameters.revoked = false;
    }
    const bool revoked = key == SymmetricKey() || read.parameters.revoked;
    OpenedMessage opened{.initiator = initiator.uri,
                         .responder = responder.uri,
                         .initiatorKms = initiator.kms.uri,
                         .time = time,
                         .csbId = parsed.header.csbId,
                         .key = key,
                         .rand = parsed.rand().rand,
                         .parameters = std::move(read.parameters),
                         .format = read.format,
                         .revoked = revoked,
                         .uidForm = uidForm};
    identifyKey(opened);
    return opened;
}

const KmsCertificate& Opener::certificateOf(ByteView kmsUri, std::string_view whose) const
{
    const auto found = std::ranges::find(m_certificates, asText(kmsUri), &KmsCertificate::uri);
    if (found == m_certificates.end()) {
        throw Error(ErrorCode::UnknownKms,
                    "There is no certificate for the " + std::string(whose) + "'s KMS, " +
                        identityForPeople(std::string(asText(kmsUri))) + '.',
                    "Add that KMS's certificate if it is trusted.");
    }
    return *found;
}

const Opener::HeldKeySet* Opener::keySetOf(const Party& party, UidForm preferred) const
{
    const HeldKeySet* found = nullptr;
    for (const HeldKeySet& held : m_keySets) {
        if (held.uid == party.uid && held.kmsUri == party.kms.uri && (found == nullptr || held.uidForm == preferred)) {
            found = &held;
        }
    }
    return found;
}

void Opener::name(Party& party, const Expectations& expectations, const HeldKeySet* held) const
{
    // Streamwide can use the keys of a period other than T's. The key set that the message is for then shows which.
    const std::uint64_t keysPeriod =
        held != nullptr && held->kmsUri == party.kms.uri ? held->periodNumber : party.period;
    const auto consider = [&](const std::string& uri) {
        if (!party.uri &&
            (party.kms.uidOf(uri, party.period) == party.uid || party.kms.uidOf(uri, keysPeriod) == party.uid)) {
            party.uri = uri;
        }
    };
    if (expectations.initiator) {
        consider(*expectations.initiator);
    }
    for (const HeldKeySet& keySet : m_keySets) {
        consider(keySet.uri);
    }
    std::ranges::for_each(expectations.candidates, consider);
}

void Opener::refuseResponder(const Party& responder) const
{
    const bool isTheReader = std::ranges::any_of(m_keySets, [&responder](const HeldKeySet& held) {
        return held.uri == responder.uri && held.kmsUri == responder.kms.uri;
    });
    if (isTheReader) {
        throw Error(ErrorCode::Expired,
                    "The MIKEY message is for key period " + std::to_string(responder.period) + ", for which " +
                        identityForPeople(responder.uri) + " has no key set.",
                    "Fetch that period's key set from the KMS, and check both clocks.");
    }
    throw Error(ErrorCode::NotForThisKey,
                "The MIKEY message is for " + identityForPeople(responder.uri) + ", whose key set is not here.");
}

} // namespace muster::mikey
