#include "crypto/sakke/words.h"

namespace muster::crypto::sakke {

Words wordsFrom(ByteView octets)
{
    Words number{};
    for (std::size_t i = 0; i < octets.size(); ++i) {
        number.at(i / sizeof(Word)) |= Word{octets[octets.size() - 1 - i]} << (8 * (i % sizeof(Word)));
    }
    return number;
}

void writeWords(const Words& number, std::span<std::uint8_t, numberSize> octets)
{
    for (std::size_t i = 0; i < numberSize; ++i) {
        octets[numberSize - 1 - i] = static_cast<std::uint8_t>(number[i / sizeof(Word)] >> (8 * (i % sizeof(Word))));
    }
}

Word bitsOf(const Words& number, std::size_t first, std::size_t count)
{
    const std::size_t word = first / wordBits;
    const std::size_t shift = first % wordBits;
    Word bits = word < wordCount ? number[word] >> shift : 0;
    if (shift + count > wordBits && word + 1 < wordCount) {
        bits |= number[word + 1] << (wordBits - shift);
    }
    return bits & ((Word{1} << count) - 1);
}

Words halved(const Words& number)
{
    Words half;
    for (std::size_t i = 0; i < wordCount; ++i) {
        half[i] = number[i] >> 1 | bitsOf(number, (i + 1) * wordBits, 1) << (wordBits - 1);
    }
    return half;
}

Mask isZero(const Words& number)
{
    return areEqual(number, {});
}

Mask areEqual(const Words& a, const Words& b)
{
    Word difference = 0;
    for (std::size_t i = 0; i < wordCount; ++i) {
        difference |= a[i] ^ b[i];
    }
    return isZero(difference);
}

Words choose(Mask mask, const Words& ifYes, const Words& ifNo)
{
    Words chosen;
    for (std::size_t i = 0; i < wordCount; ++i) {
        chosen[i] = (ifYes[i] & mask) | (ifNo[i] & ~mask);
    }
    return chosen;
}

Word addWords(Words& sum, const Words& a, const Words& b)
{
    Word carry = 0;
#pragma GCC unroll 16
    for (std::size_t i = 0; i < wordCount; ++i) {
        const __uint128_t wide = __uint128_t{a[i]} + b[i] + carry;
        sum[i] = static_cast<Word>(wide);
        carry = static_cast<Word>(wide >> wordBits);
    }
    return carry;
}

Word subtractWords(Words& difference, const Words& a, const Words& b)
{
    Word carry = 1;
#pragma GCC unroll 16
    for (std::size_t i = 0; i < wordCount; ++i) {
        const __uint128_t wide = __uint128_t{a[i]} + ~b[i] + carry;
        difference[i] = static_cast<Word>(wide);
        carry = static_cast<Word>(wide >> wordBits);
    }
    return carry ^ 1;
}

[[gnu::noinline]] bool publish(Mask verdict)
{
    // The store keeps the branch here, where the test of constant time knows to expect it.
    volatile bool published = false;
    if (verdict != 0) {
        published = true;
    }
    return published;
}

StackWiper::~StackWiper()
{
    constexpr std::size_t deepestUse = 64 << 10;
    std::array<std::uint8_t, deepestUse> stack;
    wipe(stack);
}

} // namespace muster::crypto::sakke
