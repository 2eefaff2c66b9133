#pragma once

#include "crypto/detail/curve.h"
#include "crypto/secret.h"

// The curve and the pairing of RFC 6508 section 3.2, with parameter set 1 of RFC 6509, on OpenSSL's big numbers.
namespace muster::tests::reference {

using crypto::detail::Curve;
using crypto::detail::Number;
using crypto::detail::PrimeField;

/// An element a + ib of PF_p, written as the number b/a.
using PairingValue = crypto::Secret<struct PairingValueTag, 128>;

/// y² = x³ − 3x, with generator P.
const Curve& sakkeCurve();

/// g^r in PF_p, for an r below q.
PairingValue powerOfG(const Number& r);
/// ⟨R, Q⟩ of two encoded points of the curve. The result means nothing unless both have order q.
PairingValue pairing(ByteView r, ByteView q);

} // namespace muster::tests::reference
