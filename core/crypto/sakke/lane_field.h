#pragma once

#include "crypto/sakke/scalar_field.h"

#ifdef __x86_64__
namespace muster::crypto::sakke {

/// Arithmetic modulo a prime on eight numbers at once, with AVX-512 IFMA. Each is held as x·2¹⁰⁴⁰, below twice the
/// prime, in limbs of 52 bits. See `ScalarField` for what the members do. Use it only where `Arithmetic::Ifma` is
/// available.
///
/// Only the bodies of these members are compiled for AVX-512, so none of it can find its way into shared inline code.
class LaneField {
public:
    static constexpr std::size_t lanes = 8;
    static constexpr std::size_t limbCount = 20;
    using PerLane = std::array<Word, lanes>;
    using Limbs = std::array<Word, limbCount>;

    /// Not aligned for the registers, because GCC 12 can misplace a returned value that asks for that.
    struct Element {
        std::array<PerLane, limbCount> limbs;
    };
    /// Each limb of all entries lies together, so that a permutation within registers looks it up for every lane.
    struct alignas(sizeof(PerLane)) Row {
        std::array<std::array<Word, rowSize>, limbCount> limbs;
    };

    /// The prime must outlive the field.
    explicit LaneField(const Prime& prime);

    const Element& one() const { return m_one; }
    Element add(const Element& a, const Element& b) const;
    Element subtract(const Element& a, const Element& b) const;
    Element multiply(const Element& a, const Element& b) const;
    static Element lookUp(const Row& row, const PerLane& index);
    static void swapIf(const PerLane& mask, Element& a, Element& b);
    Words extract(const Element& element, std::size_t lane) const;

    /// The same entries.
    Row rowOf(const ScalarField::Row& row) const;

private:
    Limbs limbsOfElement(const Words& scalarElement) const;

    ScalarField m_scalars;
    /// 2¹⁶, by which our R exceeds that of `ScalarField`.
    Words m_excess;
    Limbs m_prime;
    Limbs m_twicePrime;
    Word m_negatedInverse;
    Element m_one;
};

} // namespace muster::crypto::sakke
#endif
