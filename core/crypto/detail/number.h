#pragma once

#include "crypto/detail/openssl.h"
#include "crypto/random.h"

#include <openssl/bn.h>

namespace muster::crypto::detail {

using NumberContext = Owned<BN_CTX, BN_CTX_free>;

NumberContext newNumberContext();

/// A non-negative integer that wipes itself.
class Number {
public:
    /// Zero.
    Number();
    /// Big-endian. The time taken does not show leading zero octets.
    explicit Number(ByteView bytes);
    static Number of(unsigned value);

    BIGNUM* get() { return m_value.get(); }
    const BIGNUM* get() const { return m_value.get(); }
    bool isZero() const { return BN_is_zero(get()) != 0; }
    bool bit(int index) const { return BN_is_bit_set(get(), index) != 0; }
    int bits() const { return BN_num_bits(get()); }
    /// Fills all of `bytes`, padding with zeros.
    void write(std::span<std::uint8_t> bytes) const;

    bool operator==(const Number& other) const { return BN_cmp(get(), other.get()) == 0; }
    bool operator<(const Number& other) const { return BN_cmp(get(), other.get()) < 0; }

private:
    Owned<BIGNUM, BN_clear_free> m_value;
};

/// An odd prime. Threads may share one.
class Modulus {
public:
    explicit Modulus(ByteView prime);

    const Number& value() const { return m_prime; }
    std::size_t octets() const { return (m_prime.bits() + 7) / 8; }
    /// Uniform in `least`…prime−1, by drawing whole numbers until one fits.
    Number draw(Random& random, unsigned least) const;

private:
    friend class PrimeField;
    Number m_prime;
    Owned<BN_MONT_CTX, BN_MONT_CTX_free> m_montgomery;
};

/// Arithmetic modulo a prime, for one thread. Operands are below the prime, and a result may be one of them. Nothing
/// here branches on an operand, except that OpenSSL drops leading zero words, which a random value as good as never
/// has.
class PrimeField {
public:
    explicit PrimeField(const Modulus& modulus) : m_modulus(modulus), m_context(newNumberContext()) {}

    /// Of any size.
    Number reduce(const Number& a);
    Number toMontgomery(const Number& a);
    /// a·b/R. That is the Montgomery form of the product if both are in that form, and the plain product if one is.
    void multiply(Number& result, const Number& a, const Number& b);
    void add(Number& result, const Number& a, const Number& b);
    void subtract(Number& result, const Number& a, const Number& b);
    /// The plain a/b, of two numbers in the same form. It is 0 if b is.
    Number divide(const Number& a, const Number& b);

private:
    const Modulus& m_modulus;
    NumberContext m_context;
    Number m_negated;
};

} // namespace muster::crypto::detail
