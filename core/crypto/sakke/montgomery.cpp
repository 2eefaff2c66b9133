#include "crypto/sakke/montgomery.h"

namespace muster::crypto::sakke {
namespace {

// A back end is four steps on runs of 16 words. The three operations below are written once, over either.
struct PortableSteps {
    static Word add(Words& sum, const Words& a, const Words& b) { return addWords(sum, a, b); }
    static Word subtract(Words& difference, const Words& a, const Words& b) { return subtractWords(difference, a, b); }
    static void replaceIf(Word bit, Words& number, const Words& by) { number = choose(maskOfBit(bit), by, number); }

    // Adds a·factor, and returns the word carried out.
    [[gnu::always_inline]] static Word addProduct(Word* sum, const Words& a, Word factor)
    {
        Word carry = 0;
#pragma GCC unroll 16
        for (std::size_t i = 0; i < wordCount; ++i) {
            const __uint128_t wide = __uint128_t{a[i]} * factor + sum[i] + carry;
            sum[i] = static_cast<Word>(wide);
            carry = static_cast<Word>(wide >> wordBits);
        }
        return carry;
    }
};

#ifdef __x86_64__
// In assembly, because no compiler keeps a carry in the flags for long. `.irp` repeats its lines for each offset.
#define MUSTER_EACH_WORD(lines)                                                                                        \
    ".irp at, 0, 8, 16, 24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120\n" lines "\n.endr\n"
#define MUSTER_CARRY_CHAIN(instruction, result, a, b, carry)                                                           \
    asm volatile("clc\n" MUSTER_EACH_WORD("mov \\at(%[x]), %[word]\n" instruction " \\at(%[y]), %[word]\n"             \
                                          "mov %[word], \\at(%[z])") "mov $0, %k[word]\n adc %[word], %[word]"         \
                 : [word] "=&r"(carry)                                                                                 \
                 : [z] "r"((result).data()), [x] "r"((a).data()), [y] "r"((b).data())                                  \
                 : "cc", "memory")

struct AdxSteps {
    static Word add(Words& sum, const Words& a, const Words& b)
    {
        Word carry = 0;
        MUSTER_CARRY_CHAIN("adc", sum, a, b, carry);
        return carry;
    }

    static Word subtract(Words& difference, const Words& a, const Words& b)
    {
        Word borrow = 0;
        MUSTER_CARRY_CHAIN("sbb", difference, a, b, borrow);
        return borrow;
    }

    static void replaceIf(Word bit, Words& number, const Words& by)
    {
        Word word = 0;
        asm volatile("test %[bit], %[bit]\n" MUSTER_EACH_WORD("mov \\at(%[number]), %[word]\n"
                                                              "cmovnz \\at(%[by]), %[word]\n"
                                                              "mov %[word], \\at(%[number])")
                     : [word] "=&r"(word)
                     : [bit] "r"(bit), [number] "r"(number.data()), [by] "r"(by.data())
                     : "cc", "memory");
    }

    // ADCX and ADOX carry in different flags, so the two additions to each word do not wait for each other.
    [[gnu::always_inline]] static Word addProduct(Word* sum, const Words& a, Word factor)
    {
        Word low = 0;
        Word high = 0;
        Word carry = 0;
        asm volatile(R"(
            xor %k[carry], %k[carry]
            .irp at, 0, 16, 32, 48, 64, 80, 96, 112
                mulx \at(%[a]), %[low], %[high]
                adcx \at(%[sum]), %[low]
                adox %[carry], %[low]
                mov %[low], \at(%[sum])
                mulx \at+8(%[a]), %[low], %[carry]
                adcx \at+8(%[sum]), %[low]
                adox %[high], %[low]
                mov %[low], \at+8(%[sum])
            .endr
            mov $0, %k[low]
            adcx %[low], %[carry]
            adox %[low], %[carry])"
                     : [low] "=&r"(low), [high] "=&r"(high), [carry] "=&r"(carry)
                     : [sum] "r"(sum), [a] "r"(a.data()), "d"(factor)
                     : "cc", "memory");
        return carry;
    }
};

#undef MUSTER_CARRY_CHAIN
#undef MUSTER_EACH_WORD
#endif

// The number, with `top` as its bit 1024, is less than twice the prime.
template <typename Steps>
Words reduceOnce(const Words& number, Word top, const Prime& prime)
{
    Words less;
    const Word borrow = Steps::subtract(less, number, prime.value);
    Steps::replaceIf(borrow & ~top, less, number);
    return less;
}

template <typename Steps>
Words sumModulo(const Words& a, const Words& b, const Prime& prime)
{
    Words sum;
    const Word carry = Steps::add(sum, a, b);
    return reduceOnce<Steps>(sum, carry, prime);
}

template <typename Steps>
Words differenceModulo(const Words& a, const Words& b, const Prime& prime)
{
    Words difference;
    Words lifted;
    const Word borrow = Steps::subtract(difference, a, b);
    Steps::add(lifted, difference, prime.value);
    Steps::replaceIf(borrow, difference, lifted);
    return difference;
}

template <typename Steps>
Words montgomeryProduct(const Words& a, const Words& b, const Prime& prime)
{
    std::array<Word, 2 * wordCount> sum;
    std::fill_n(sum.begin(), wordCount, 0);
    Words upperHalf;
    Word top = 0;
    for (std::size_t i = 0; i < wordCount; ++i) {
        const Word first = Steps::addProduct(&sum[i], a, b[i]);
        const Word second = Steps::addProduct(&sum[i], prime.value, sum[i] * prime.negatedInverse);
        const __uint128_t carried = __uint128_t{first} + second + top;
        sum[i + wordCount] = static_cast<Word>(carried);
        top = static_cast<Word>(carried >> wordBits);
    }
    std::copy_n(&sum[wordCount], wordCount, upperHalf.begin());
    return reduceOnce<Steps>(upperHalf, top, prime);
}

template <typename Steps>
constexpr Kernel kernelOf{sumModulo<Steps>, differenceModulo<Steps>, montgomeryProduct<Steps>};

} // namespace

Prime::Prime(const Words& prime) : value(prime)
{
    // Newton's method: each step doubles the number of bits that are right.
    Word inverse = 1;
    for (std::size_t right = 1; right < wordBits; right *= 2) {
        inverse *= 2 - value[0] * inverse;
    }
    negatedInverse = 0 - inverse;

    Words power{1};
    for (Words* constant : {&r, &rSquared}) {
        for (std::size_t bit = 0; bit < wordCount * wordBits; ++bit) {
            power = kernelFor(Arithmetic::Portable).add(power, power, *this);
        }
        *constant = power;
    }
}

Kernel kernelFor([[maybe_unused]] Arithmetic arithmetic)
{
#ifdef __x86_64__
    if (arithmetic != Arithmetic::Portable) {
        return kernelOf<AdxSteps>;
    }
#endif
    return kernelOf<PortableSteps>;
}

} // namespace muster::crypto::sakke
