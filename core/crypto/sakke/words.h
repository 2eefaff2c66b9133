#pragma once

#include "crypto/secret.h"

#include <vector>

// Numbers of 1024 bits, and the means of working on secret ones without a branch.
namespace muster::crypto::sakke {

using Word = std::uint64_t;
inline constexpr std::size_t wordBits = 64;
inline constexpr std::size_t wordCount = 16;
inline constexpr std::size_t numberSize = wordCount * sizeof(Word);

/// Lowest word first.
using Words = std::array<Word, wordCount>;

/// Big-endian, and at most `numberSize` octets.
Words wordsFrom(ByteView octets);
void writeWords(const Words& number, std::span<std::uint8_t, numberSize> octets);
/// `count` bits from bit `first` on, fewer than a word. Beyond the top they are zero. Both arguments are public.
Word bitsOf(const Words& number, std::size_t first, std::size_t count);
Words halved(const Words& number);

/// A verdict on secrets: all ones for yes, and zero for no.
using Mask = Word;

inline Mask maskOfBit(Word bit)
{
    Mask mask = 0 - bit;
    // Hides from the compiler that there are only two values, between which it might branch.
    asm("" : "+r"(mask));
    return mask;
}

inline Mask isZero(Word word)
{
    return maskOfBit((~word & (word - 1)) >> (wordBits - 1));
}

Mask isZero(const Words& number);
Mask areEqual(const Words& a, const Words& b);
Words choose(Mask mask, const Words& ifYes, const Words& ifNo);

/// Each returns what is carried out of the top word, or borrowed there.
Word addWords(Words& sum, const Words& a, const Words& b);
Word subtractWords(Words& difference, const Words& a, const Words& b);

/// The only place where something that follows from a secret steers a branch. It is for verdicts that the caller is
/// about to show anyway, such as whether a message opened.
bool publish(Mask verdict);

/// For secret intermediate values on the heap.
template <typename Value>
struct WipingAllocator {
    using value_type = Value;

    WipingAllocator() = default;
    template <typename Other>
    WipingAllocator(const WipingAllocator<Other>& /*other*/)
    {
    }

    Value* allocate(std::size_t count) { return std::allocator<Value>().allocate(count); }
    void deallocate(Value* values, std::size_t count)
    {
        wipe({reinterpret_cast<std::uint8_t*>(values), count * sizeof(Value)});
        std::allocator<Value>().deallocate(values, count);
    }
    bool operator==(const WipingAllocator&) const = default;
};

template <typename Value>
using WipedVector = std::vector<Value, WipingAllocator<Value>>;

/// When it goes out of scope, wipes the stack that the functions called meanwhile have used.
class StackWiper {
public:
    StackWiper() = default;
    StackWiper(const StackWiper&) = delete;
    StackWiper& operator=(const StackWiper&) = delete;
    [[gnu::noinline]] ~StackWiper();
};

} // namespace muster::crypto::sakke
