#pragma once

#include "crypto/arithmetic.h"
#include "crypto/sakke/words.h"

namespace muster::crypto::sakke {

/// An odd prime, with the constants of Montgomery multiplication for R = 2¹⁰²⁴.
struct Prime {
    explicit Prime(const Words& prime);

    Words value;
    /// −1/value modulo 2⁶⁴.
    Word negatedInverse = 0;
    Words r{};
    Words rSquared{};
};

/// All that the scalar back ends do differently. `ScalarField` says what each operation is.
struct Kernel {
    using Operation = Words (*)(const Words&, const Words&, const Prime&);

    Operation add;
    Operation subtract;
    Operation multiply;
};

Kernel kernelFor(Arithmetic arithmetic);

} // namespace muster::crypto::sakke
