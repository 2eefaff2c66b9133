#include "crypto/sakke/lane_field.h"

#ifdef __x86_64__
#include <immintrin.h>

#define MUSTER_IFMA [[gnu::target("avx512f,avx512ifma")]]
#define MUSTER_EACH_LIMB _Pragma("GCC unroll 20")

namespace muster::crypto::sakke {
namespace {

constexpr std::size_t limbBits = 52;
constexpr std::size_t limbCount = LaneField::limbCount;
constexpr long long limbMask = (1LL << limbBits) - 1;

// One signed word for each lane. The operators are the compiler's.
using Vector = long long __attribute__((vector_size(64)));
using Vectors = Vector[limbCount];

LaneField::Limbs limbsOf(const Words& number)
{
    LaneField::Limbs limbs;
    for (std::size_t i = 0; i < limbCount; ++i) {
        limbs[i] = bitsOf(number, i * limbBits, limbBits);
    }
    return limbs;
}

MUSTER_IFMA inline Vector load(const Word* words)
{
    return _mm512_loadu_si512(words);
}

MUSTER_IFMA inline Vector inAllLanes(Word word)
{
    return _mm512_set1_epi64(static_cast<long long>(word));
}

// Brings each limb into 0…2⁵²−1, and returns what is carried out of the top: −1 where the number is negative.
MUSTER_IFMA [[gnu::always_inline]] inline Vector carryThrough(Vectors& limbs)
{
    Vector carry{};
    MUSTER_EACH_LIMB
    for (Vector& limb : limbs) {
        limb += carry;
        carry = limb >> limbBits;
        limb &= limbMask;
    }
    return carry;
}

MUSTER_IFMA [[gnu::always_inline]] inline LaneField::Element elementFrom(const Vectors& limbs)
{
    LaneField::Element element;
    MUSTER_EACH_LIMB
    for (std::size_t i = 0; i < limbCount; ++i) {
        _mm512_storeu_si512(element.limbs[i].data(), limbs[i]);
    }
    return element;
}

// From −bound…bound−1 into 0…bound−1.
MUSTER_IFMA [[gnu::always_inline]] inline LaneField::Element liftNegatives(Vectors& limbs,
                                                                           const LaneField::Limbs& bound)
{
    const Vector isNegative = carryThrough(limbs);
    MUSTER_EACH_LIMB
    for (std::size_t i = 0; i < limbCount; ++i) {
        limbs[i] += inAllLanes(bound[i]) & isNegative;
    }
    carryThrough(limbs);
    return elementFrom(limbs);
}

} // namespace

LaneField::LaneField(const Prime& prime)
    : m_scalars(prime, Arithmetic::Adx),
      m_excess(m_scalars.elementOf({Word{1} << (limbCount * limbBits - wordCount * wordBits)})),
      m_prime(limbsOf(prime.value)),
      m_negatedInverse(prime.negatedInverse)
{
    const Limbs one = limbsOfElement(m_scalars.one());
    for (std::size_t i = 0; i < limbCount; ++i) {
        m_twicePrime[i] = 2 * m_prime[i];
        m_one.limbs[i].fill(one[i]);
    }
}

MUSTER_IFMA LaneField::Element LaneField::add(const Element& a, const Element& b) const
{
    Vectors sum;
    MUSTER_EACH_LIMB
    for (std::size_t i = 0; i < limbCount; ++i) {
        sum[i] = load(a.limbs[i].data()) + load(b.limbs[i].data()) - inAllLanes(m_twicePrime[i]);
    }
    return liftNegatives(sum, m_twicePrime);
}

MUSTER_IFMA LaneField::Element LaneField::subtract(const Element& a, const Element& b) const
{
    Vectors difference;
    MUSTER_EACH_LIMB
    for (std::size_t i = 0; i < limbCount; ++i) {
        difference[i] = load(a.limbs[i].data()) - load(b.limbs[i].data());
    }
    return liftNegatives(difference, m_twicePrime);
}

// A limb takes at most 80 halves of products, so its 12 spare bits hold all carries until the end. R is 2¹⁶ times the
// prime's size, so the result is below twice the prime with no subtraction.
MUSTER_IFMA LaneField::Element LaneField::multiply(const Element& a, const Element& b) const
{
    Vectors sum{};
    for (const PerLane& limbOfB : b.limbs) {
        // Otherwise the compiler tries to hold all of `a` and the prime in registers, and spills the sum.
        asm volatile("" ::: "memory");
        const Vector factor = load(limbOfB.data());
        Vector limbOfA = load(a.limbs[0].data());
        Vector limbOfPrime = inAllLanes(m_prime[0]);
        const Vector lowest = _mm512_madd52lo_epu64(sum[0], limbOfA, factor);
        const Vector quotient = _mm512_madd52lo_epu64(Vector{}, lowest, inAllLanes(m_negatedInverse));
        sum[1] += _mm512_madd52lo_epu64(lowest, limbOfPrime, quotient) >> limbBits;

        // Each limb moves down one place as it is added to.
        MUSTER_EACH_LIMB
        for (std::size_t i = 1; i < limbCount; ++i) {
            Vector limb = _mm512_madd52hi_epu64(sum[i], limbOfA, factor);
            limbOfA = load(a.limbs[i].data());
            limb = _mm512_madd52lo_epu64(limb, limbOfA, factor);
            limb = _mm512_madd52hi_epu64(limb, limbOfPrime, quotient);
            limbOfPrime = inAllLanes(m_prime[i]);
            sum[i - 1] = _mm512_madd52lo_epu64(limb, limbOfPrime, quotient);
        }
        sum[limbCount - 1] =
            _mm512_madd52hi_epu64(_mm512_madd52hi_epu64(Vector{}, limbOfA, factor), limbOfPrime, quotient);
    }
    carryThrough(sum);
    return elementFrom(sum);
}

MUSTER_IFMA LaneField::Element LaneField::lookUp(const Row& row, const PerLane& index)
{
    static_assert(rowSize == 4 * lanes);
    const Vector indices = load(index.data());
    const __mmask8 isInUpperHalf = _mm512_test_epi64_mask(indices, inAllLanes(2 * lanes));
    Element found;
    for (std::size_t i = 0; i < limbCount; ++i) {
        const Word* entries = row.limbs[i].data();
        const Vector lower = _mm512_permutex2var_epi64(load(entries), indices, load(entries + lanes));
        const Vector upper = _mm512_permutex2var_epi64(load(entries + 2 * lanes), indices, load(entries + 3 * lanes));
        _mm512_storeu_si512(found.limbs[i].data(), _mm512_mask_blend_epi64(isInUpperHalf, lower, upper));
    }
    return found;
}

MUSTER_IFMA void LaneField::swapIf(const PerLane& mask, Element& a, Element& b)
{
    const Vector swaps = load(mask.data());
    for (std::size_t i = 0; i < limbCount; ++i) {
        const Vector first = load(a.limbs[i].data());
        const Vector second = load(b.limbs[i].data());
        const Vector change = (first ^ second) & swaps;
        _mm512_storeu_si512(a.limbs[i].data(), first ^ change);
        _mm512_storeu_si512(b.limbs[i].data(), second ^ change);
    }
}

Words LaneField::extract(const Element& element, std::size_t lane) const
{
    std::array<Word, wordCount + 1> number{};
    for (std::size_t i = 0; i < limbCount; ++i) {
        const __uint128_t shifted = __uint128_t{element.limbs[i][lane]} << (i * limbBits % wordBits);
        number[i * limbBits / wordBits] |= static_cast<Word>(shifted);
        number[i * limbBits / wordBits + 1] |= static_cast<Word>(shifted >> wordBits);
    }
    Words low;
    std::copy_n(number.begin(), wordCount, low.begin());
    // Divided by 2¹⁰²⁴, which also reduces it.
    return m_scalars.add(m_scalars.numberOf(low), {number.back()});
}

LaneField::Row LaneField::rowOf(const ScalarField::Row& row) const
{
    Row transposed;
    for (std::size_t entry = 0; entry < rowSize; ++entry) {
        const Limbs limbs = limbsOfElement(row[entry]);
        for (std::size_t i = 0; i < limbCount; ++i) {
            transposed.limbs[i][entry] = limbs[i];
        }
    }
    return transposed;
}

LaneField::Limbs LaneField::limbsOfElement(const Words& scalarElement) const
{
    return limbsOf(m_scalars.multiply(scalarElement, m_excess));
}

} // namespace muster::crypto::sakke

#undef MUSTER_EACH_LIMB
#undef MUSTER_IFMA
#endif
