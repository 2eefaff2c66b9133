#pragma once

#include "crypto/detail/number.h"

#include <openssl/ec.h>

namespace muster::crypto::detail {

using Point = Owned<EC_POINT, EC_POINT_clear_free>;
using CurveGroup = Owned<EC_GROUP, EC_GROUP_free>;

/// A curve over F_p with a generator G of prime order q. Threads may share one.
class Curve {
public:
    explicit Curve(CurveGroup group);

    const Modulus& prime() const { return m_prime; }
    const Modulus& order() const { return m_order; }
    const EC_POINT* generator() const { return EC_GROUP_get0_generator(m_group.get()); }

    /// Null unless the octets are 04 ‖ x ‖ y of a point on the curve.
    Point decode(ByteView bytes) const;
    /// The point is finite.
    void encode(const EC_POINT* point, std::span<std::uint8_t> bytes) const;
    Bytes encode(const EC_POINT* point) const;

    /// [k]G and [k]point, in a time that does not depend on k.
    Point multiplyGenerator(const Number& k) const;
    Point multiply(const EC_POINT* point, const Number& k) const;
    /// [a]G + [b]point, for a and b that are public.
    Point combine(const Number& a, const EC_POINT* point, const Number& b) const;
    Point add(const EC_POINT* a, const EC_POINT* b) const;

    bool isInfinity(const EC_POINT* point) const { return EC_POINT_is_at_infinity(m_group.get(), point) != 0; }
    bool equal(const EC_POINT* a, const EC_POINT* b) const;

private:
    std::size_t pointSize() const { return 1 + 2 * m_prime.octets(); }
    Point newPoint() const { return Point(require(EC_POINT_new(m_group.get()))); }
    Point sumOfMultiples(const BIGNUM* ofGenerator, const EC_POINT* point, const BIGNUM* ofPoint) const;

    CurveGroup m_group;
    Modulus m_prime;
    Modulus m_order;
};

} // namespace muster::crypto::detail
