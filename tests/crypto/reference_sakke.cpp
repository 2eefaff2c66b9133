#include "tests/crypto/reference_sakke.h"

#include "crypto/hash.h"
#include "tests/crypto/octets.h"
#include "tests/crypto/reference_group.h"

namespace muster::tests::reference {
namespace {

// HashToIntegerRange, before its reduction.
Bytes expandedHash(ByteView text, int blocks)
{
    const crypto::Digest a = crypto::sha256(text);
    crypto::Digest h{};
    Bytes expanded;
    for (int i = 0; i < blocks; ++i) {
        h = crypto::sha256(h);
        append(expanded, crypto::sha256({h, a}));
    }
    return expanded;
}

Number exponentFor(ByteView ssv, ByteView identifier)
{
    return PrimeField(sakkeCurve().order()).reduce(Number(expandedHash(joined({ssv, identifier}), 4)));
}

Bytes maskedWith(ByteView power, crypto::SakkePadding padding, ByteView value)
{
    while (padding == crypto::SakkePadding::Unpadded && power.front() == 0) {
        power = power.subspan(1);
    }
    Bytes result = slice(expandedHash(power, 1), crypto::Ssv::size, crypto::Ssv::size);
    std::ranges::transform(result, value, result.begin(), std::bit_xor<std::uint8_t>());
    return result;
}

// [r]([b]P + Z)
Bytes pointFor(ByteView publicKey, ByteView identifier, const Number& r)
{
    const Curve& curve = sakkeCurve();
    const auto identity = curve.combine(Number(identifier), curve.decode(publicKey).get(), Number::of(1));
    return curve.encode(curve.multiply(identity.get(), r).get());
}

} // namespace

Bytes publicKey(const crypto::SakkeMasterSecret& z)
{
    return sakkeCurve().encode(sakkeCurve().multiplyGenerator(Number(z.reveal())).get());
}

crypto::Rsk issue(const crypto::SakkeMasterSecret& z, ByteView identifier)
{
    PrimeField scalars(sakkeCurve().order());
    Number sum;
    scalars.add(sum, scalars.reduce(Number(identifier)), Number(z.reveal()));
    return crypto::Rsk(sakkeCurve().encode(sakkeCurve().multiplyGenerator(scalars.divide(Number::of(1), sum)).get()));
}

Bytes encapsulate(ByteView publicKey, const crypto::SakkeRequest& request)
{
    const Number r = exponentFor(request.ssv.reveal(), request.identifier);
    return joined({pointFor(publicKey, request.identifier, r),
                   maskedWith(powerOfG(r).reveal(), request.padding, request.ssv.reveal())});
}

std::optional<crypto::Ssv> decapsulate(ByteView publicKey, ByteView identifier, const crypto::Rsk& rsk,
                                       ByteView encapsulated, crypto::SakkePadding padding)
{
    const Bytes r = slice(encapsulated, 0, crypto::sakkePointSize);
    const Bytes ssv = maskedWith(pairing(r, rsk.reveal()).reveal(), padding, encapsulated.last(crypto::Ssv::size));
    return pointFor(publicKey, identifier, exponentFor(ssv, identifier)) == r ? std::optional(crypto::Ssv(ssv))
                                                                              : std::nullopt;
}

} // namespace muster::tests::reference
