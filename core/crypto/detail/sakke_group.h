#pragma once

#include "crypto/detail/curve.h"
#include "crypto/secret.h"

// The curve and the pairing of RFC 6508 section 3.2, with parameter set 1 of RFC 6509.
namespace muster::crypto::detail {

/// An element a + ib of PF_p, written as the number b/a.
using PairingValue = Secret<struct PairingValueTag, 128>;

/// y² = x³ − 3x, with generator P.
const Curve& sakkeCurve();

/// g = ⟨P, P⟩.
PairingValue pairingOfGenerator();
/// g^r in PF_p, for a secret r below q.
PairingValue powerOfG(const Number& r);
/// ⟨R, Q⟩ of two encoded points of the curve. Q may be secret. The result means nothing unless both have order q.
PairingValue pairing(ByteView r, ByteView q);

} // namespace muster::crypto::detail
