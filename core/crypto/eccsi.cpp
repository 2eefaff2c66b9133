#include "crypto/eccsi.h"

#include "crypto/detail/curve.h"
#include "crypto/hash.h"

#include <openssl/obj_mac.h>

// The letters are those of RFC 6507.
namespace muster::crypto {

using detail::Curve;
using detail::Number;
using detail::Point;
using detail::PrimeField;

namespace {

constexpr std::size_t eccsiIntegerSize = 32;

const Curve& p256()
{
    static const Curve curve(detail::CurveGroup(detail::require(EC_GROUP_new_by_curve_name(NID_X9_62_prime256v1))));
    return curve;
}

Digest hashHs(ByteView kpak, ByteView identifier, ByteView pvt)
{
    static const Bytes generator = p256().encode(p256().generator());
    return sha256({generator, kpak, identifier, pvt});
}

Number moduloOrder(ByteView integer)
{
    return PrimeField(p256().order()).reduce(Number(integer));
}

bool isScalar(const Number& number)
{
    return !number.isZero() && number < p256().order().value();
}

Bytes xCoordinateOf(const Point& point)
{
    return copyOf(ByteView(p256().encode(point.get())).subspan(1, eccsiIntegerSize));
}

// Y = [HS]PVT + KPAK, which is [SSK]G for a true pair.
Point signersPoint(const Point& kpak, const Digest& hs, const Point& pvt)
{
    return p256().add(p256().multiply(pvt.get(), moduloOrder(hs)).get(), kpak.get());
}

Bytes kpakOf(const Ksak& ksak)
{
    const Number scalar(ksak.reveal());
    if (!isScalar(scalar)) {
        throw Error(ErrorCode::InvalidKey, "The KMS's secret signing key (KSAK) is out of range.");
    }
    return p256().encode(p256().multiplyGenerator(scalar).get());
}

} // namespace

struct EccsiPublicKey::State {
    Bytes bytes;
    Point kpak;
};

EccsiPublicKey::EccsiPublicKey(ByteView kpak) : m_state(std::make_shared<State>(copyOf(kpak), p256().decode(kpak)))
{
    // P-256 has cofactor 1, so every point on it has order q.
    if (!m_state->kpak) {
        throw Error(ErrorCode::InvalidKey, "The KMS's public signing key (PubAuthKey) is not a point of P-256.",
                    "Fetch the KMS certificate again.");
    }
}

ByteView EccsiPublicKey::bytes() const
{
    return m_state->bytes;
}

bool EccsiPublicKey::verify(ByteView identifier, ByteView message, ByteView signature) const
{
    if (signature.size() != eccsiSignatureSize) {
        return false;
    }
    const Curve& curve = p256();
    const ByteView r = signature.first(eccsiIntegerSize);
    const Number s(signature.subspan(eccsiIntegerSize, eccsiIntegerSize));
    const ByteView pvtBytes = signature.last(eccsiPointSize);
    const Point pvt = curve.decode(pvtBytes);
    if (!pvt) {
        return false;
    }
    const Digest hs = hashHs(bytes(), identifier, pvtBytes);
    const Digest he = sha256({hs, r, message});

    // J = [s]([HE]G + [r]Y), with s multiplied in.
    PrimeField scalars(curve.order());
    const Number factor = scalars.toMontgomery(scalars.reduce(s));
    Number ofGenerator;
    Number ofY;
    scalars.multiply(ofGenerator, factor, moduloOrder(he));
    scalars.multiply(ofY, factor, moduloOrder(r));
    const Point j = curve.combine(ofGenerator, signersPoint(m_state->kpak, hs, pvt).get(), ofY);
    if (curve.isInfinity(j.get())) {
        return false;
    }
    const Number x(xCoordinateOf(j));
    return !x.isZero() && x == PrimeField(curve.prime()).reduce(Number(r));
}

void EccsiPublicKey::check(ByteView identifier, const Ssk& ssk, ByteView pvt) const
{
    const Curve& curve = p256();
    const Point token = curve.decode(pvt);
    if (!token) {
        throw Error(ErrorCode::InvalidKey, "The validation token (PVT) is not a point of P-256.",
                    "Fetch the key set again.");
    }
    const Number scalar(ssk.reveal());
    const Point y = signersPoint(m_state->kpak, hashHs(bytes(), identifier, pvt), token);
    if (!isScalar(scalar) || !curve.equal(curve.multiplyGenerator(scalar).get(), y.get())) {
        throw Error(ErrorCode::InvalidKey, "The signing key (SSK and PVT) is not one that this KMS gave this identity.",
                    "Fetch the KMS certificate and the key set again.");
    }
}

EccsiKmsKey EccsiKmsKey::generate(Random& random)
{
    Ksak ksak;
    p256().order().draw(random, 1).write(ksak.writable());
    return EccsiKmsKey(ksak);
}

EccsiKmsKey::EccsiKmsKey(const Ksak& ksak) : m_ksak(ksak), m_publicKey(kpakOf(ksak)) {}

EccsiKeyPair EccsiKmsKey::issue(ByteView identifier, Random& random) const
{
    const Curve& curve = p256();
    PrimeField scalars(curve.order());
    while (true) {
        const Number v = curve.order().draw(random, 1);
        EccsiKeyPair pair{.pvt = curve.encode(curve.multiplyGenerator(v).get())};
        const Number hs = moduloOrder(hashHs(m_publicKey.bytes(), identifier, pair.pvt));
        Number ssk;
        scalars.multiply(ssk, scalars.toMontgomery(hs), v);
        scalars.add(ssk, ssk, Number(m_ksak.reveal()));
        if (!hs.isZero() && !ssk.isZero()) {
            ssk.write(pair.ssk.writable());
            return pair;
        }
    }
}

struct EccsiSigner::State {
    Digest hs;
    Number montgomerySsk;
    Bytes pvt;
};

EccsiSigner::EccsiSigner(const EccsiPublicKey& kms, ByteView identifier, const Ssk& ssk, ByteView pvt)
{
    kms.check(identifier, ssk, pvt);
    m_state = std::make_shared<State>(hashHs(kms.bytes(), identifier, pvt),
                                      PrimeField(p256().order()).toMontgomery(Number(ssk.reveal())), copyOf(pvt));
}

Bytes EccsiSigner::sign(ByteView message, Random& random) const
{
    const Curve& curve = p256();
    PrimeField scalars(curve.order());
    while (true) {
        const Number j = curve.order().draw(random, 1);
        const Bytes r = xCoordinateOf(curve.multiplyGenerator(j));
        const Digest he = sha256({m_state->hs, r, message});
        Number t;
        scalars.multiply(t, scalars.reduce(Number(r)), m_state->montgomerySsk);
        scalars.add(t, t, scalars.reduce(Number(he)));
        if (!t.isZero()) {
            Bytes signature = r;
            signature.resize(2 * eccsiIntegerSize);
            scalars.divide(j, t).write(std::span(signature).last(eccsiIntegerSize));
            append(signature, m_state->pvt);
            return signature;
        }
    }
}

} // namespace muster::crypto
