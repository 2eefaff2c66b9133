#include "crypto/sakke.h"

#include "crypto/detail/sakke_group.h"
#include "crypto/hash.h"

// The letters are those of RFC 6508.
namespace muster::crypto {

using detail::Field;
using detail::Number;
using detail::PairingValue;
using detail::Point;
using detail::sakkeCurve;

namespace {

// HashToIntegerRange (section 5.1), before its reduction.
SecretBytes expandHash(std::initializer_list<ByteView> parts, std::size_t blocks)
{
    constexpr std::size_t blockSize = 32;
    Secret<struct SakkeHashTag, blockSize> a;
    sha256Into(a.writable(), parts);
    SecretBytes expanded(blocks * blockSize);
    Digest h{};
    for (std::size_t i = 0; i < blocks; ++i) {
        h = sha256(h);
        sha256Into(expanded.writable().subspan(i * blockSize).first<blockSize>(), {h, a.reveal()});
    }
    return expanded;
}

Number exponentOf(const Ssv& ssv, ByteView identifier)
{
    return Field(sakkeCurve().order()).reduce(Number(expandHash({ssv.reveal(), identifier}, 4).reveal()));
}

// XORs with HashToIntegerRange(g^r, 2¹²⁸), which turns an SSV into H and back.
Ssv masked(Ssv value, const PairingValue& power, SakkePadding padding)
{
    ByteView hashed = power.reveal();
    while (padding == SakkePadding::Unpadded && !hashed.empty() && hashed.front() == 0) {
        hashed = hashed.subspan(1);
    }
    const SecretBytes expanded = expandHash({hashed}, 1);
    const ByteView mask = expanded.reveal().last(Ssv::size);
    for (std::size_t i = 0; i < Ssv::size; ++i) {
        value.writable()[i] ^= mask[i];
    }
    return value;
}

[[noreturn]] void refuseIdentifier()
{
    throw Error(ErrorCode::InvalidKey, "This KMS cannot serve this identifier, which cancels its master secret.",
                "Give the KMS new keys.");
}

// [b]P + Z
Point identityPoint(const Point& z, ByteView identifier)
{
    Point point = sakkeCurve().combine(Number(identifier), z.get(), Number::of(1));
    if (sakkeCurve().isInfinity(point.get())) {
        refuseIdentifier();
    }
    return point;
}

Point pointOfOrderQ(ByteView bytes, const std::string& subject, const char* hint)
{
    Point point = sakkeCurve().decode(bytes);
    if (!point) {
        throw Error(ErrorCode::InvalidKey, subject + " is not a point of the SAKKE curve.", hint);
    }
    if (!sakkeCurve().hasOrderQ(point.get())) {
        throw Error(ErrorCode::InvalidKey, subject + " is a point of the wrong order.", hint);
    }
    return point;
}

Bytes publicPointOf(const SakkeMasterSecret& secret)
{
    const Number z(secret.reveal());
    if (z < Number::of(2) || !(z < sakkeCurve().order().value())) {
        throw Error(ErrorCode::InvalidKey, "The KMS's master secret (z) is out of range.");
    }
    return sakkeCurve().encode(sakkeCurve().multiplyGenerator(z).get());
}

} // namespace

struct SakkePublicKey::State {
    Bytes bytes;
    Point z;
};

SakkePublicKey::SakkePublicKey(ByteView point)
    : m_state(std::make_shared<State>(copyOf(point), pointOfOrderQ(point, "The KMS's public encryption key (PubEncKey)",
                                                                   "Fetch the KMS certificate again.")))
{
}

ByteView SakkePublicKey::bytes() const
{
    return m_state->bytes;
}

Bytes SakkePublicKey::encapsulate(const Ssv& ssv, ByteView identifier, SakkePadding padding) const
{
    const Number r = exponentOf(ssv, identifier);
    Bytes encapsulated =
        sakkeCurve().encode(sakkeCurve().multiply(identityPoint(m_state->z, identifier).get(), r).get());
    append(encapsulated, masked(ssv, detail::powerOfG(r), padding).reveal());
    return encapsulated;
}

std::vector<Bytes> SakkePublicKey::encapsulate(std::span<const SakkeRequest> requests) const
{
    std::vector<Bytes> results;
    results.reserve(requests.size());
    for (const SakkeRequest& request : requests) {
        results.push_back(encapsulate(request.ssv, request.identifier, request.padding));
    }
    return results;
}

SakkeKmsKey SakkeKmsKey::generate(Random& random)
{
    SakkeMasterSecret z;
    sakkeCurve().order().draw(random, 2).write(z.writable());
    return SakkeKmsKey(z);
}

SakkeKmsKey::SakkeKmsKey(const SakkeMasterSecret& z) : m_z(z), m_publicKey(publicPointOf(z)) {}

Rsk SakkeKmsKey::issue(ByteView identifier) const
{
    Field scalars(sakkeCurve().order());
    Number sum;
    scalars.add(sum, scalars.reduce(Number(identifier)), Number(m_z.reveal()));
    if (sum.isZero()) {
        refuseIdentifier();
    }
    Rsk rsk;
    sakkeCurve().encode(sakkeCurve().multiplyGenerator(scalars.divide(Number::of(1), sum)).get(), rsk.writable());
    return rsk;
}

struct SakkeReceiver::State {
    Bytes identifier;
    Point identity;
    Rsk rsk;
};

SakkeReceiver::SakkeReceiver(const SakkePublicKey& kms, ByteView identifier, const Rsk& rsk)
    : m_state(std::make_shared<State>(copyOf(identifier), identityPoint(kms.m_state->z, identifier), rsk))
{
    pointOfOrderQ(rsk.reveal(), "The decryption key (RSK)", "Fetch the key set again.");
}

void SakkeReceiver::check() const
{
    const Bytes identity = sakkeCurve().encode(m_state->identity.get());
    if (detail::pairing(identity, m_state->rsk.reveal()) != detail::pairingOfGenerator()) {
        throw Error(ErrorCode::InvalidKey, "The decryption key (RSK) is not the one that this KMS gives this identity.",
                    "Fetch the KMS certificate and the key set again.");
    }
}

Ssv SakkeReceiver::decapsulate(ByteView encapsulated) const
{
    if (encapsulated.size() < sakkePointSize || encapsulated.size() > sakkeEncapsulatedSize) {
        throw Error(ErrorCode::Malformed,
                    "The SAKKE data has " + std::to_string(encapsulated.size()) + " octets in place of 273.");
    }
    const ByteView rBytes = encapsulated.first(sakkePointSize);
    const Point r = sakkeCurve().decode(rBytes);
    if (!r) {
        throw Error(ErrorCode::Malformed, "The SAKKE data does not start with a point of the curve.");
    }
    Ssv h;
    std::ranges::copy_backward(encapsulated.subspan(sakkePointSize), h.writable().end());

    // R needs no check of its order: it is accepted only as a multiple of a point of order q.
    const PairingValue w = detail::pairing(rBytes, m_state->rsk.reveal());
    // Both paddings are tried whatever w is, so that the time of a refusal says nothing about it.
    for (const SakkePadding padding : {SakkePadding::Padded, SakkePadding::Unpadded}) {
        const Ssv ssv = masked(h, w, padding);
        const Point expected = sakkeCurve().multiply(m_state->identity.get(), exponentOf(ssv, m_state->identifier));
        if (sakkeCurve().equal(expected.get(), r.get())) {
            return ssv;
        }
    }
    throw Error(ErrorCode::CannotDecrypt, "The SAKKE data is damaged, or was not made for this decryption key.",
                "Check that both sides have the same KMS certificate.");
}

} // namespace muster::crypto
