#pragma once

#include "base/clock.h"

#include <optional>
#include <string>
#include <string_view>

namespace muster::documents {

inline constexpr std::string_view kmsRootPath = "/keymanagement/identity/v1";

/// What a POST to the KMS asks for (TS 33.180 annex D.2).
struct KmsPath {
    enum class Kind { Init, KeyProv };

    Kind kind = Kind::Init;
    /// For `KeyProv`, and not normalised. Empty means the identities that the token names.
    std::string userUri;
    /// A moment in the key period that is wanted. Needs a `userUri`.
    std::optional<Instant> time;

    bool operator==(const KmsPath&) const = default;
};

/// Starts with `kmsRootPath`.
std::string writeKmsPath(const KmsPath& path);
/// Takes the path or the whole URL, not yet decoded. Throws `NotFound` for another request, `Malformed` for a bad part.
KmsPath readKmsPath(std::string_view text);

} // namespace muster::documents
