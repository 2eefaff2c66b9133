#pragma once

#include "crypto/sakke/edwards.h"
#include "crypto/sakke/gaussian.h"

#include <memory>

// Multiples of a fixed point and powers of a fixed element, from tables. An exponent is written in 171 odd digits from
// −63 to 63, to base 64; each digit picks one of 32 entries and a sign. So there is no doubling and no digit zero.
//
// Tables are made when first needed, in about 20 ms for a point. Exponents are secret, and below q. Any thread may
// call.
namespace muster::crypto::sakke {

class PointTable;

class FixedPoint {
public:
    /// The point has order q.
    explicit FixedPoint(const ScalarPoint& base);

    const ScalarPoint& base() const { return m_base; }
    /// One for each exponent.
    WipedVector<ScalarPoint> multiples(Arithmetic arithmetic, std::span<const Words> exponents) const;

private:
    ScalarPoint m_base;
    std::shared_ptr<PointTable> m_table;
};

/// Of P and of g, one for each exponent.
WipedVector<ScalarPoint> multiplesOfP(Arithmetic arithmetic, std::span<const Words> exponents);
WipedVector<ScalarGaussian> powersOfG(Arithmetic arithmetic, std::span<const Words> exponents);

} // namespace muster::crypto::sakke
