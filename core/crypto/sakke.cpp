#include "crypto/sakke.h"

#include "crypto/hash.h"
#include "crypto/sakke/fixed_base.h"
#include "crypto/sakke/pairing.h"

#include <map>
#include <mutex>

// The letters are those of RFC 6508.
namespace muster::crypto {

using sakke::AffinePoint;
using sakke::Mask;
using sakke::MillerLines;
using sakke::ProjectivePoint;
using sakke::publish;
using sakke::ScalarField;
using sakke::ScalarGaussian;
using sakke::StackWiper;
using sakke::WipedVector;
using sakke::Words;

namespace {

using SakkeHash = Secret<struct SakkeHashTag, 32>;
using SakkeNumber = Secret<struct SakkeNumberTag, sakke::numberSize>;

ScalarField fieldP(Arithmetic arithmetic)
{
    return {sakke::primeP(), arithmetic};
}

ScalarField fieldQ(Arithmetic arithmetic)
{
    return {sakke::primeQ(), arithmetic};
}

// HashToIntegerRange (section 5.1) from its A on, and before its reduction.
void expandHash(const SakkeHash& a, std::span<std::uint8_t> expanded)
{
    Digest h{};
    for (; !expanded.empty(); expanded = expanded.subspan(SakkeHash::size)) {
        h = sha256(h);
        sha256Into(expanded.first<SakkeHash::size>(), {h, a.reveal()});
    }
}

// r, as an element of F_q.
Words exponentOf(const ScalarField& scalars, const Ssv& ssv, ByteView identifier)
{
    SakkeHash a;
    sha256Into(a.writable(), {ssv.reveal(), identifier});
    SakkeNumber expanded;
    expandHash(a, expanded.writable());
    return scalars.elementOf(sakke::wordsFrom(expanded.reveal()));
}

// How many leading zeros there are is a secret, so for `Unpadded` every possible length is hashed.
SakkeHash hashOfPower(const SakkeNumber& power, SakkePadding padding)
{
    SakkeHash chosen;
    sha256Into(chosen.writable(), {power.reveal()});
    Mask allZerosSoFar = ~Mask{0};
    for (std::size_t skipped = 1; padding == SakkePadding::Unpadded && skipped <= SakkeNumber::size; ++skipped) {
        allZerosSoFar &= sakke::isZero(power.reveal()[skipped - 1]);
        SakkeHash shorter;
        sha256Into(shorter.writable(), {power.reveal().subspan(skipped)});
        for (std::size_t i = 0; i < SakkeHash::size; ++i) {
            chosen.writable()[i] ^=
                static_cast<std::uint8_t>((chosen.reveal()[i] ^ shorter.reveal()[i]) & allZerosSoFar);
        }
    }
    return chosen;
}

// XORs with HashToIntegerRange(g^r, 2¹²⁸), which turns an SSV into H and back.
Ssv masked(const ScalarField& field, Ssv value, const Words& power, SakkePadding padding)
{
    SakkeNumber octets;
    sakke::writeWords(field.numberOf(power), octets.writable());
    SakkeHash expanded;
    expandHash(hashOfPower(octets, padding), expanded.writable());
    for (std::size_t i = 0; i < Ssv::size; ++i) {
        value.writable()[i] ^= expanded.reveal().last(Ssv::size)[i];
    }
    return value;
}

Words numberOfIdentifier(ByteView identifier)
{
    if (identifier.size() > sakke::numberSize) {
        throw Error(ErrorCode::InvalidValue, "A SAKKE identifier has more than 128 octets.");
    }
    return sakke::wordsFrom(identifier);
}

void refuseCancellingIdentifier(Mask cancels)
{
    if (publish(cancels)) {
        throw Error(ErrorCode::InvalidKey, "This KMS cannot serve this identifier, which cancels its master secret.",
                    "Give the KMS new keys.");
    }
}

AffinePoint affineOf(const ScalarField& field, const sakke::ScalarPoint& point)
{
    const ProjectivePoint projective = fromEdwards(field, point);
    refuseCancellingIdentifier(sakke::isZero(projective.z));
    return projective.affine(field, field.invert(projective.z));
}

sakke::ScalarPoint multipleOfP(Arithmetic arithmetic, const Words& exponent)
{
    return sakke::multiplesOfP(arithmetic, {&exponent, 1}).front();
}

// R = [r]([b]P + Z) = [rb]P + [r]Z, for each r and b. An r is an element of F_q.
struct Exponents {
    void add(const ScalarField& scalars, const Words& r, ByteView identifier)
    {
        ofZ.push_back(scalars.numberOf(r));
        ofP.push_back(scalars.multiply(r, numberOfIdentifier(identifier)));
    }

    WipedVector<ProjectivePoint> points(Arithmetic arithmetic, const sakke::FixedPoint& z) const
    {
        const ScalarField field = fieldP(arithmetic);
        const auto first = sakke::multiplesOfP(arithmetic, ofP);
        const auto second = z.multiples(arithmetic, ofZ);
        WipedVector<ProjectivePoint> sums(first.size());
        for (std::size_t i = 0; i < sums.size(); ++i) {
            sums[i] = fromEdwards(field, sumOf(field, first[i], second[i]));
        }
        return sums;
    }

    WipedVector<Words> ofP;
    WipedVector<Words> ofZ;
};

AffinePoint checkedPoint(const ScalarField& field, ByteView octets, const std::string& subject, const char* hint)
{
    const std::optional<AffinePoint> point = decodePoint(field, octets);
    if (!point) {
        throw Error(ErrorCode::InvalidKey, subject + " is not a point of the SAKKE curve.", hint);
    }
    if (!hasOrderQ(field, *point)) {
        throw Error(ErrorCode::InvalidKey, subject + " is a point of the wrong order.", hint);
    }
    return *point;
}

bool isMasterSecret(const SakkeMasterSecret& secret)
{
    const Words z = sakke::wordsFrom(secret.reveal());
    return publish(fieldQ(Arithmetic::Portable).isBelowPrime(z) & ~sakke::isZero(sakke::halved(z)));
}

Bytes publicPointOf(const SakkeMasterSecret& secret, Arithmetic arithmetic)
{
    const StackWiper wiper;
    if (!isMasterSecret(secret)) {
        throw Error(ErrorCode::InvalidKey, "The KMS's master secret (z) is out of range.");
    }
    const ScalarField field = fieldP(arithmetic);
    std::array<std::uint8_t, sakkePointSize> octets{};
    encodePoint(field, affineOf(field, multipleOfP(arithmetic, sakke::wordsFrom(secret.reveal()))), octets);
    return copyOf(octets);
}

} // namespace

struct SakkePublicKey::State {
    // A process may hold one KMS's key thousands of times, once for each software radio. They share one check and one
    // table, both of which follow from the octets alone.
    static std::shared_ptr<const State> of(ByteView point, const ScalarField& field)
    {
        static std::mutex mutex;
        static std::map<Bytes, std::weak_ptr<const State>> known;
        const std::scoped_lock lock(mutex);
        std::erase_if(known, [](const auto& entry) { return entry.second.expired(); });
        std::weak_ptr<const State>& slot = known[copyOf(point)];
        std::shared_ptr<const State> state = slot.lock();
        if (!state) {
            const AffinePoint z = checkedPoint(field, point, "The KMS's public encryption key (PubEncKey)",
                                               "Fetch the KMS certificate again.");
            slot = state = std::make_shared<State>(copyOf(point), sakke::FixedPoint(toEdwards(field, z)));
        }
        return state;
    }

    Bytes bytes;
    sakke::FixedPoint z;
};

SakkePublicKey::SakkePublicKey(ByteView point, Arithmetic arithmetic)
    : m_state(State::of(point, fieldP(arithmetic))), m_arithmetic(arithmetic)
{
}

ByteView SakkePublicKey::bytes() const
{
    return m_state->bytes;
}

Bytes SakkePublicKey::encapsulate(const Ssv& ssv, ByteView identifier, SakkePadding padding) const
{
    const SakkeRequest request{ssv, copyOf(identifier), padding};
    return encapsulate({&request, 1}).front();
}

std::vector<Bytes> SakkePublicKey::encapsulate(std::span<const SakkeRequest> requests) const
{
    if (requests.empty()) {
        return {};
    }
    const StackWiper wiper;
    const ScalarField field = fieldP(m_arithmetic);
    const ScalarField scalars = fieldQ(m_arithmetic);
    Exponents exponents;
    for (const SakkeRequest& request : requests) {
        exponents.add(scalars, exponentOf(scalars, request.ssv, request.identifier), request.identifier);
    }
    const WipedVector<ProjectivePoint> points = exponents.points(m_arithmetic, m_state->z);
    const WipedVector<ScalarGaussian> powers = sakke::powersOfG(m_arithmetic, exponents.ofZ);

    WipedVector<Words> inverses;
    for (std::size_t i = 0; i < requests.size(); ++i) {
        inverses.insert(inverses.end(), {points[i].z, powers[i].a});
    }
    field.invertAll(inverses);
    refuseCancellingIdentifier(sakke::isZero(inverses.front()));

    std::vector<Bytes> results(requests.size(), Bytes(sakkePointSize));
    for (std::size_t i = 0; i < requests.size(); ++i) {
        encodePoint(field, points[i].affine(field, inverses[2 * i]), std::span(results[i]).first<sakkePointSize>());
        const Words power = field.multiply(powers[i].b, inverses[2 * i + 1]);
        append(results[i], masked(field, requests[i].ssv, power, requests[i].padding).reveal());
    }
    return results;
}

SakkeKmsKey SakkeKmsKey::generate(Random& random)
{
    constexpr std::uint8_t topBitsOfQ = 0x3f;
    SakkeMasterSecret z;
    while (!isMasterSecret(z)) {
        random.fill(z.writable());
        z.writable().front() &= topBitsOfQ;
    }
    return SakkeKmsKey(z);
}

SakkeKmsKey::SakkeKmsKey(const SakkeMasterSecret& z, Arithmetic arithmetic)
    : m_z(z), m_publicKey(publicPointOf(z, arithmetic), arithmetic)
{
}

Rsk SakkeKmsKey::issue(ByteView identifier) const
{
    const StackWiper wiper;
    const Arithmetic arithmetic = m_publicKey.arithmetic();
    const ScalarField field = fieldP(arithmetic);
    const ScalarField scalars = fieldQ(arithmetic);
    const Words sum = scalars.add(scalars.elementOf(numberOfIdentifier(identifier)),
                                  scalars.elementOf(sakke::wordsFrom(m_z.reveal())));
    Rsk rsk;
    encodePoint(field, affineOf(field, multipleOfP(arithmetic, scalars.numberOf(scalars.invert(sum)))), rsk.writable());
    return rsk;
}

struct SakkeReceiver::State {
    ScalarGaussian pairWithRsk(const ScalarField& field, const AffinePoint& point) const
    {
        return lines ? lines->pairWith(field, point) : pairingOf(field, *decodePoint(field, rsk.reveal()), point);
    }

    SakkePublicKey kms;
    Bytes identifier;
    Rsk rsk;
    std::optional<MillerLines> lines;
};

SakkeReceiver::SakkeReceiver(const SakkePublicKey& kms, ByteView identifier, const Rsk& rsk, SakkeUse use)
{
    const StackWiper wiper;
    const ScalarField field = fieldP(kms.arithmetic());
    const AffinePoint point = checkedPoint(field, rsk.reveal(), "The decryption key (RSK)", "Fetch the key set again.");
    m_state = std::make_shared<State>(kms, copyOf(identifier), rsk,
                                      use == SakkeUse::Often ? std::optional(MillerLines(field, point)) : std::nullopt);
}

void SakkeReceiver::check() const
{
    const StackWiper wiper;
    const Arithmetic arithmetic = m_state->kms.arithmetic();
    const ScalarField field = fieldP(arithmetic);
    const ScalarField scalars = fieldQ(arithmetic);
    const Words b = scalars.numberOf(scalars.elementOf(numberOfIdentifier(m_state->identifier)));
    const AffinePoint identity =
        affineOf(field, sumOf(field, multipleOfP(arithmetic, b), m_state->kms.m_state->z.base()));
    const ScalarGaussian w = m_state->pairWithRsk(field, identity);
    if (!publish(sakke::areEqual(w.b, field.multiply(w.a, pairingOfP(field))) & ~sakke::isZero(w.a))) {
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
    const StackWiper wiper;
    const Arithmetic arithmetic = m_state->kms.arithmetic();
    const ScalarField field = fieldP(arithmetic);
    const ScalarField scalars = fieldQ(arithmetic);
    const std::optional<AffinePoint> r = decodePoint(field, encapsulated.first(sakkePointSize));
    if (!r) {
        throw Error(ErrorCode::Malformed, "The SAKKE data does not start with a point of the curve.");
    }
    Ssv h;
    std::ranges::copy_backward(encapsulated.subspan(sakkePointSize), h.writable().end());

    // R needs no check of its order: it is accepted only as a multiple of a point of order q.
    const ScalarGaussian pairing = m_state->pairWithRsk(field, *r);
    const Words w = field.multiply(pairing.b, field.invert(pairing.a));
    // Both paddings are tried whatever w is, so that the time of a refusal says nothing about it.
    for (const SakkePadding padding : {SakkePadding::Padded, SakkePadding::Unpadded}) {
        const Ssv ssv = masked(field, h, w, padding);
        Exponents exponents;
        exponents.add(scalars, exponentOf(scalars, ssv, m_state->identifier), m_state->identifier);
        const auto [x, y, z] = exponents.points(arithmetic, m_state->kms.m_state->z).front();
        if (publish(sakke::areEqual(x, field.multiply(r->x, z)) & sakke::areEqual(y, field.multiply(r->y, z)) &
                    ~sakke::isZero(z))) {
            return ssv;
        }
    }
    throw Error(ErrorCode::CannotDecrypt, "The SAKKE data is damaged, or was not made for this decryption key.",
                "Check that both sides have the same KMS certificate.");
}

} // namespace muster::crypto
