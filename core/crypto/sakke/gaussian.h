#pragma once

#include "crypto/sakke/scalar_field.h"

namespace muster::crypto::sakke {

/// a + ib in F_p², with i² = −1. In the group PF_p a factor from F_p makes no difference, and it is written as b/a.
template <typename Element>
struct Gaussian {
    Element a;
    Element b;
};

using ScalarGaussian = Gaussian<Words>;

inline ScalarGaussian productOf(const ScalarField& field, const ScalarGaussian& u, const ScalarGaussian& v)
{
    const Words aa = field.multiply(u.a, v.a);
    const Words bb = field.multiply(u.b, v.b);
    const Words all = field.multiply(field.add(u.a, u.b), field.add(v.a, v.b));
    return {field.subtract(aa, bb), field.subtract(field.subtract(all, aa), bb)};
}

inline ScalarGaussian squareOf(const ScalarField& field, const ScalarGaussian& u)
{
    return {field.multiply(field.add(u.a, u.b), field.subtract(u.a, u.b)), field.twice(field.multiply(u.a, u.b))};
}

} // namespace muster::crypto::sakke
