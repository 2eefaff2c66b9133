#pragma once

#include <string_view>
#include <vector>

namespace muster::crypto {

/// The back ends of SAKKE's arithmetic, slowest first. All give the same octets.
enum class Arithmetic {
    /// Plain C++.
    Portable,
    /// x86-64 with ADX and BMI2: Intel since 2015, AMD since 2017.
    Adx,
    /// AVX-512 IFMA on eight members at once, and `Adx` for what comes singly.
    Ifma,
};

std::string_view nameOf(Arithmetic arithmetic);

/// Those that this processor can run, slowest first.
std::vector<Arithmetic> availableArithmetic();

/// The one that the environment variable MUSTER_ARITHMETIC names, or else the fastest. Throws `InvalidValue` if it
/// names none that is available.
Arithmetic chosenArithmetic();

} // namespace muster::crypto
