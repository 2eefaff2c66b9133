#include "crypto/sakke/edwards.h"

namespace muster::crypto::sakke {
namespace {

// With s² = −3 and c² = 6s, the point (x, y) is the Edwards point (cx/sy, (x − s)/(x + s)).
struct MapConstants {
    Words s;
    Words c;
};

const MapConstants& mapConstants(const ScalarField& field)
{
    // a^q is a square root of a or of −a, since q = (p + 1)/4. So one of the two signs of s has a c.
    static const MapConstants constants = [&field] {
        const Words s = field.power(field.negate(field.elementOf({3})), primeQ().value);
        const Words sixS = field.multiply(field.elementOf({6}), s);
        const Words c = field.power(sixS, primeQ().value);
        return MapConstants{field.square(c) == sixS ? s : field.negate(s), c};
    }();
    return constants;
}

} // namespace

Addend<Words> addendOf(const ScalarField& field, const ScalarPoint& point)
{
    return {field.add(point.y, point.x), field.subtract(point.y, point.x), field.twice(point.t)};
}

ScalarPoint sumOf(const ScalarField& field, const ScalarPoint& a, const ScalarPoint& b)
{
    return addTo(field, a, addendOf(field, b), field.multiply(a.z, b.z));
}

ScalarPoint toEdwards(const ScalarField& field, const AffinePoint& point)
{
    const auto& [s, c] = mapConstants(field);
    const Words aboveX = field.multiply(c, point.x);
    const Words belowX = field.multiply(s, point.y);
    const Words aboveY = field.subtract(point.x, s);
    const Words belowY = field.add(point.x, s);
    return {field.multiply(aboveX, belowY), field.multiply(aboveY, belowX), field.multiply(belowX, belowY),
            field.multiply(aboveX, aboveY)};
}

ProjectivePoint fromEdwards(const ScalarField& field, const ScalarPoint& point)
{
    const auto& [s, c] = mapConstants(field);
    const Words sum = field.add(point.z, point.y);
    return {field.multiply(field.multiply(s, sum), point.x), field.multiply(field.multiply(c, sum), point.z),
            field.multiply(field.subtract(point.z, point.y), point.x)};
}

} // namespace muster::crypto::sakke
