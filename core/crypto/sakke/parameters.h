#pragma once

#include "crypto/sakke/scalar_field.h"

#include <optional>

// Parameter set 1 of RFC 6509: the curve y² = x³ − 3x over F_p, whose point P has the prime order q = (p + 1)/4.
namespace muster::crypto::sakke {

/// Coordinates are elements of F_p.
struct AffinePoint {
    Words x;
    Words y;
};

inline constexpr std::size_t pointSize = 1 + 2 * numberSize;

const Prime& primeP();
const Prime& primeQ();
AffinePoint generatorP(const ScalarField& field);
/// g = ⟨P, P⟩, as the element b/a that stands for a + ib.
Words pairingOfP(const ScalarField& field);

/// Nothing unless the octets are 04 ‖ x ‖ y of a point on the curve. They may be secret.
std::optional<AffinePoint> decodePoint(const ScalarField& field, ByteView octets);
void encodePoint(const ScalarField& field, const AffinePoint& point, std::span<std::uint8_t, pointSize> octets);

} // namespace muster::crypto::sakke
