#include "crypto/sakke/scalar_field.h"

namespace muster::crypto::sakke {

ScalarField::Element ScalarField::lookUp(const Row& row, const PerLane& index)
{
    Element found{};
    for (std::size_t entry = 0; entry < rowSize; ++entry) {
        const Mask isIt = isZero(entry ^ index[0]);
#pragma GCC unroll 16
        for (std::size_t i = 0; i < wordCount; ++i) {
            found[i] |= row[entry][i] & isIt;
        }
    }
    return found;
}

void ScalarField::swapIf(const PerLane& mask, Element& a, Element& b)
{
    const Element first = choose(mask[0], b, a);
    b = choose(mask[0], a, b);
    a = first;
}

Mask ScalarField::isBelowPrime(const Words& number) const
{
    Words difference;
    return maskOfBit(subtractWords(difference, number, m_prime.value));
}

ScalarField::Element ScalarField::power(const Element& base, const Words& exponent) const
{
    constexpr std::size_t step = 4;
    std::array<Element, 1 << step> powers{one()};
    for (std::size_t i = 1; i < powers.size(); ++i) {
        powers[i] = multiply(powers[i - 1], base);
    }
    Element result = one();
    for (std::size_t bit = wordCount * wordBits; bit > 0; bit -= step) {
        for (std::size_t i = 0; i < step; ++i) {
            result = square(result);
        }
        result = multiply(result, powers[bitsOf(exponent, bit - step, step)]);
    }
    return result;
}

ScalarField::Element ScalarField::invert(const Element& a) const
{
    Words exponent;
    subtractWords(exponent, m_prime.value, {2});
    return power(a, exponent);
}

void ScalarField::invertAll(std::span<Element> elements) const
{
    WipedVector<Element> productsBefore;
    productsBefore.reserve(elements.size());
    Element product = one();
    for (const Element& element : elements) {
        productsBefore.push_back(product);
        product = multiply(product, element);
    }
    Element inverse = invert(product);
    for (std::size_t i = elements.size(); i-- > 0;) {
        const Element element = elements[i];
        elements[i] = multiply(inverse, productsBefore[i]);
        inverse = multiply(inverse, element);
    }
}

} // namespace muster::crypto::sakke
