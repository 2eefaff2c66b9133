#include "tests/bench/single_messages.h"

#include "mikey/i_message.h"
#include "tests/crypto/test_domain.h"
#include "tests/crypto/wolfssl_peer.h"

namespace muster::bench {
namespace {

// They take turns, so that a change in the machine's pace meets all alike.
std::vector<Seconds> typicalTimesOf(const std::vector<std::function<bool(int)>>& operations)
{
    constexpr int repeats = 101;
    std::vector<std::vector<double>> times(operations.size());
    for (int repeat = 0; repeat < repeats; ++repeat) {
        for (std::size_t i = 0; i < operations.size(); ++i) {
            bool succeeded = false;
            times[i].push_back(cpuTimeOf([&] { succeeded = operations[i](repeat); }).count());
            if (!succeeded) {
                throw Error(ErrorCode::Internal, "A timed operation gave a wrong result.");
            }
        }
    }
    std::vector<Seconds> medians(times.size());
    std::ranges::transform(times, medians.begin(), [](const auto& all) { return Seconds(medianOf(all)); });
    return medians;
}

} // namespace

MessageTimes timeSingleMessages()
{
    tests::TestDomain domain;
    const mikey::KmsCertificate& kms = domain.kms;
    const mikey::KeySet alice = domain.keySetOf(tests::aliceUri);
    const mikey::Envelope envelope = domain.envelope();
    const crypto::Ssv ssv(envelope.key.reveal());
    const Bytes message = domain.seal(envelope);
    const ByteView signature = ByteView(message).last(crypto::eccsiSignatureSize);
    const ByteView covered = ByteView(message).first(message.size() - signature.size());
    const Bytes encapsulated = kms.pubEncKey.encapsulate(ssv, alice.uid);

    tests::wolf::SakkeSender sender(kms.pubEncKey.bytes());
    tests::wolf::EccsiSigner signer(kms.pubAuthKey.bytes(), domain.gmsKeys.uid,
                                    {domain.gmsKeys.ssk, domain.gmsKeys.pvt});
    tests::wolf::SakkeReceiver receiver(kms.pubEncKey.bytes(), alice.uid, alice.rsk);
    tests::wolf::EccsiVerifier verifier(kms.pubAuthKey.bytes());
    const mikey::Opener usual({kms}, {alice}, crypto::SakkeUse::Often);
    const mikey::Opener lean({kms}, {alice}, crypto::SakkeUse::Seldom);

    const auto wolfsslSeals = [&](int member) {
        const mikey::Uid uid = kms.uidOf("sip:" + std::to_string(member) + "@example.org", alice.periodNumber);
        return !sender.encapsulate(ssv, uid).empty() && !signer.sign(covered, domain.random).empty();
    };
    const auto wolfsslOpens = [&](int) {
        return verifier.verify(domain.gmsKeys.uid, covered, signature) && receiver.decapsulate(encapsulated) == ssv;
    };
    const auto opens = [&](int) { return usual.open(message).key == envelope.key; };
    const auto opensLeanly = [&](int) { return lean.open(message).key == envelope.key; };
    const std::vector<Seconds> times = typicalTimesOf({wolfsslSeals, wolfsslOpens, opens, opensLeanly});
    return {times[0], times[1], times[2], times[3]};
}

} // namespace muster::bench
