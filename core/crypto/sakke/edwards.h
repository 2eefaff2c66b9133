#pragma once

#include "crypto/sakke/parameters.h"

// SAKKE's curve in the twisted Edwards form −x² + y² = 1 + x²y², with the extended coordinates of Hisil, Wong, Carter
// and Dawson (2008). Among points of odd order its one addition law has no exceptions: it also doubles, and takes the
// neutral point. It costs 7 multiplications where the curve's own form needs 11 and special cases.
namespace muster::crypto::sakke {

/// The point (x/z, y/z), with t = xy/z.
template <typename Element>
struct EdwardsPoint {
    Element x;
    Element y;
    Element z;
    Element t;
};

/// A point as it is added to another: y + x, y − x and 2t.
template <typename Element>
struct Addend {
    Element sum;
    Element difference;
    Element product;
};

/// `zz` is the product of both points' z. In each lane where `subtracts` is set, the addend counts negative.
template <typename PrimeField, typename Element = typename PrimeField::Element>
EdwardsPoint<Element> addTo(const PrimeField& field, const EdwardsPoint<Element>& point, Addend<Element>&& addend,
                            const Element& zz, const typename PrimeField::PerLane& subtracts = {})
{
    field.swapIf(subtracts, addend.sum, addend.difference);
    const Element a = field.multiply(field.subtract(point.y, point.x), addend.difference);
    const Element b = field.multiply(field.add(point.y, point.x), addend.sum);
    const Element c = field.multiply(point.t, addend.product);
    const Element d = field.add(zz, zz);
    const Element e = field.subtract(b, a);
    const Element h = field.add(b, a);
    Element f = field.subtract(d, c);
    Element g = field.add(d, c);
    field.swapIf(subtracts, f, g);
    return {field.multiply(e, f), field.multiply(g, h), field.multiply(f, g), field.multiply(e, h)};
}

using ScalarPoint = EdwardsPoint<Words>;

Addend<Words> addendOf(const ScalarField& field, const ScalarPoint& point);
ScalarPoint sumOf(const ScalarField& field, const ScalarPoint& a, const ScalarPoint& b);

/// The point (x/z, y/z) of the curve's own form. z is zero for the point at infinity.
struct ProjectivePoint {
    Words x;
    Words y;
    Words z;

    AffinePoint affine(const ScalarField& field, const Words& inverseOfZ) const
    {
        return {field.multiply(x, inverseOfZ), field.multiply(y, inverseOfZ)};
    }
};

/// The point has order q.
ScalarPoint toEdwards(const ScalarField& field, const AffinePoint& point);
ProjectivePoint fromEdwards(const ScalarField& field, const ScalarPoint& point);

} // namespace muster::crypto::sakke
