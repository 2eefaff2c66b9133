#include "crypto/arithmetic.h"

#include "base/error.h"

#include <array>
#include <cstdlib>

#ifdef __x86_64__
#include <cpuid.h>
#endif

namespace muster::crypto {
namespace {

Arithmetic readArithmeticSetting()
{
    const std::vector<Arithmetic> available = availableArithmetic();
    const char* setting = std::getenv("MUSTER_ARITHMETIC");
    if (setting == nullptr || *setting == '\0') {
        return available.back();
    }
    std::string names;
    for (const Arithmetic arithmetic : available) {
        if (nameOf(arithmetic) == setting) {
            return arithmetic;
        }
        names += (names.empty() ? "" : ", ") + std::string(nameOf(arithmetic));
    }
    throw Error(ErrorCode::InvalidValue, "MUSTER_ARITHMETIC names no arithmetic that this processor can run.",
                "Unset it, or choose from: " + names + '.');
}

} // namespace

std::string_view nameOf(Arithmetic arithmetic)
{
    static constexpr std::array<std::string_view, 3> names{"portable", "adx", "ifma"};
    return names.at(static_cast<std::size_t>(arithmetic));
}

std::vector<Arithmetic> availableArithmetic()
{
    std::vector<Arithmetic> available{Arithmetic::Portable};
#ifdef __x86_64__
    unsigned eax = 0;
    unsigned ebx = 0;
    unsigned ecx = 0;
    unsigned edx = 0;
    if (__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) != 0 && (ebx & bit_ADX) != 0 && (ebx & bit_BMI2) != 0) {
        available.push_back(Arithmetic::Adx);
        // Unlike CPUID alone, this also asks whether the system saves the wide registers.
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512ifma")) {
            available.push_back(Arithmetic::Ifma);
        }
    }
#endif
    return available;
}

Arithmetic chosenArithmetic()
{
    static const Arithmetic chosen = readArithmeticSetting();
    return chosen;
}

} // namespace muster::crypto
