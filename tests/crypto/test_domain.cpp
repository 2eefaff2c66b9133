#include "tests/crypto/test_domain.h"

namespace muster::tests {

TestDomain::TestDomain(std::string kmsUri, std::uint64_t seed, mikey::KeyPeriods periods)
    : random(seed),
      secrets(mikey::KmsSecrets::generate(random)),
      kms(secrets.certificate(std::move(kmsUri), periods.length, periods.offset)),
      gmsKeys(keySetOf(gmsUri)),
      gms(kms, gmsKeys),
      alice(openerOf(aliceUri))
{
}

mikey::KeySet TestDomain::keySetOf(std::string_view uri, int periodsLater)
{
    return mikey::issueKeySet(secrets, kms, uri, kms.periodAt(now) + periodsLater, random);
}

mikey::Envelope TestDomain::envelope(mikey::Purpose purpose)
{
    mikey::Envelope made{.responder = aliceUri,
                         .key = random.secret<mikey::SymmetricKey>(),
                         .keyId = mikey::KeyId::fresh(purpose, random),
                         .rand = mikey::freshRand(random),
                         .time = now};
    if (purpose == mikey::Purpose::Gmk) {
        made.parameters.groupIds = {fireUri};
    }
    return made;
}

Bytes TestDomain::sealEdited(const mikey::Envelope& envelope, const Edit& edit)
{
    mikey::IMessage message = mikey::parseMessage(seal(envelope));
    edit(message);
    message.signature = gmsSignatureOn(mikey::signedPartOf(message));
    return mikey::writeMessage(message);
}

Bytes TestDomain::gmsSignatureOn(ByteView covered)
{
    return crypto::EccsiSigner(kms.pubAuthKey, gmsKeys.uid, gmsKeys.ssk, gmsKeys.pvt).sign(covered, random);
}

std::vector<mikey::Payload>::iterator payloadNamed(mikey::IMessage& message, std::string_view name)
{
    const auto found = std::ranges::find(message.payloads, name, mikey::payloadName);
    if (found == message.payloads.end()) {
        throw Error(ErrorCode::Internal, "The test's message has no " + std::string(name) + '.');
    }
    return found;
}

} // namespace muster::tests
