#pragma once

#include "crypto/sakke/montgomery.h"

namespace muster::crypto::sakke {

/// How many entries a row of a table has.
inline constexpr std::size_t rowSize = 32;

/// Arithmetic modulo a prime, on one number at a time. An element x is held as x·R, below the prime. No operand steers
/// a branch or an address.
///
/// The members up to `extract` are those that `LaneField` has too, so that one piece of curve code serves both.
class ScalarField {
public:
    using Element = Words;
    using Row = std::array<Words, rowSize>;
    static constexpr std::size_t lanes = 1;
    /// One word for each lane.
    using PerLane = std::array<Word, lanes>;

    /// The prime must outlive the field.
    ScalarField(const Prime& prime, Arithmetic arithmetic) : m_prime(prime), m_kernel(kernelFor(arithmetic)) {}

    const Element& one() const { return m_prime.r; }
    Element add(const Element& a, const Element& b) const { return m_kernel.add(a, b, m_prime); }
    Element subtract(const Element& a, const Element& b) const { return m_kernel.subtract(a, b, m_prime); }
    /// a·b/R. One of the two may be any 1024-bit number.
    Element multiply(const Element& a, const Element& b) const { return m_kernel.multiply(a, b, m_prime); }
    /// Reads the whole row, whatever the index.
    static Element lookUp(const Row& row, const PerLane& index);
    static void swapIf(const PerLane& mask, Element& a, Element& b);
    /// One lane, as a `ScalarField` element times a factor that is the same for all. It is for projective coordinates.
    static Words extract(const Element& element, std::size_t /*lane*/) { return element; }

    /// Of any 1024-bit number, which is thereby reduced.
    Element elementOf(const Words& number) const { return multiply(number, m_prime.rSquared); }
    Words numberOf(const Element& element) const { return multiply(element, {1}); }
    Mask isBelowPrime(const Words& number) const;

    Element negate(const Element& a) const { return subtract({}, a); }
    Element twice(const Element& a) const { return add(a, a); }
    Element square(const Element& a) const { return multiply(a, a); }
    /// The exponent is public.
    Element power(const Element& base, const Words& exponent) const;
    /// Zero for zero.
    Element invert(const Element& a) const;
    /// With one inversion for all. If one of them is zero, all become zero.
    void invertAll(std::span<Element> elements) const;

private:
    const Prime& m_prime;
    Kernel m_kernel;
};

} // namespace muster::crypto::sakke
