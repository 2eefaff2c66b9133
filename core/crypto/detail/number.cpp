#include "crypto/detail/number.h"

#include "crypto/secret.h"

namespace muster::crypto::detail {

NumberContext newNumberContext()
{
    return NumberContext(require(BN_CTX_new()));
}

Number::Number() : m_value(require(BN_new()))
{
    BN_set_flags(get(), BN_FLG_CONSTTIME);
}

Number::Number(ByteView bytes) : Number()
{
    // BN_bin2bn skips leading zeros one at a time, so it is given a leading 1 to stop at.
    SecretBytes marked(bytes.size() + 1);
    marked.writable()[0] = 1;
    std::ranges::copy(bytes, marked.writable().begin() + 1);
    require(BN_bin2bn(marked.reveal().data(), static_cast<int>(marked.size()), get()));
    require(BN_clear_bit(get(), static_cast<int>(8 * bytes.size())));
}

Number Number::of(unsigned value)
{
    Number number;
    require(BN_set_word(number.get(), value));
    return number;
}

void Number::write(std::span<std::uint8_t> bytes) const
{
    require(BN_bn2binpad(get(), bytes.data(), static_cast<int>(bytes.size())));
}

Modulus::Modulus(ByteView prime) : m_prime(prime), m_montgomery(require(BN_MONT_CTX_new()))
{
    require(BN_MONT_CTX_set(m_montgomery.get(), m_prime.get(), newNumberContext().get()));
}

Number Modulus::draw(Random& random, unsigned least) const
{
    const auto topMask = static_cast<std::uint8_t>(0xff >> (8 * octets() - m_prime.bits()));
    SecretBytes bytes(octets());
    while (true) {
        random.fill(bytes.writable());
        bytes.writable()[0] &= topMask;
        Number drawn(bytes.reveal());
        if (drawn < m_prime && !(drawn < Number::of(least))) {
            return drawn;
        }
    }
}

Number PrimeField::reduce(const Number& a)
{
    Number result;
    require(BN_nnmod(result.get(), a.get(), m_modulus.m_prime.get(), m_context.get()));
    return result;
}

Number PrimeField::toMontgomery(const Number& a)
{
    Number result;
    require(BN_to_montgomery(result.get(), a.get(), m_modulus.m_montgomery.get(), m_context.get()));
    return result;
}

void PrimeField::multiply(Number& result, const Number& a, const Number& b)
{
    require(BN_mod_mul_montgomery(result.get(), a.get(), b.get(), m_modulus.m_montgomery.get(), m_context.get()));
}

void PrimeField::add(Number& result, const Number& a, const Number& b)
{
    require(BN_mod_add_quick(result.get(), a.get(), b.get(), m_modulus.m_prime.get()));
}

void PrimeField::subtract(Number& result, const Number& a, const Number& b)
{
    // BN_mod_sub_quick branches on the sign; BN_mod_add_quick does not.
    require(BN_usub(m_negated.get(), m_modulus.m_prime.get(), b.get()));
    add(result, a, m_negated);
}

Number PrimeField::divide(const Number& a, const Number& b)
{
    // Fermat's inverse, because Euclid's takes a time that depends on b.
    Number exponent;
    require(BN_usub(exponent.get(), m_modulus.m_prime.get(), Number::of(2).get()));
    Number result;
    require(BN_mod_exp_mont_consttime(result.get(), b.get(), exponent.get(), m_modulus.m_prime.get(), m_context.get(),
                                      m_modulus.m_montgomery.get()));
    multiply(result, result, toMontgomery(a));
    return result;
}

} // namespace muster::crypto::detail
