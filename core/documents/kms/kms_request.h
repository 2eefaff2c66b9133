#pragma once

#include "base/clock.h"
#include "documents/common/protection_keys.h"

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

/// What a KMS request and its response both say of the exchange (TS 33.180 annex D). A request says nothing else:
/// what it wants is in its path.
struct KmsEnvelope {
    /// The keys that sign and wrap are derived for this ID.
    std::string userUri;
    std::string kmsUri;
    /// When it was sent, to the second.
    Instant time;
    /// The whole URL that the request is posted to.
    std::string requestUrl;
    /// Only in a request, and optional there: the device that asks.
    std::string clientId;

    bool operator==(const KmsEnvelope&) const = default;
};

/// How far the time of a request or response may be from the reader's.
inline constexpr std::chrono::seconds kmsTimeTolerance{300};

/// Signed with `keys`, and bare without. A client without keys may as well send an empty body.
std::string writeKmsRequest(const KmsEnvelope& request, const TransportKeys* keys);

/// What the KMS knows of a request without reading its body.
struct KmsRequestContext {
    std::string kmsUri;
    /// The URL as received. If it is only the path, only the request's path is compared.
    std::string url;
    Instant now;
    /// Those of the radio that the token names, if it has any. Then its requests must be signed.
    const TransportKeys* keys = nullptr;
};

/// Whether it claims to be signed; nothing is verified. Throws `Malformed` or `TooLarge`.
bool isSignedKmsRequest(std::string_view body);

/// Gives nothing for an empty body. Only a signed request is compared with the context, since some clients put other
/// values into a bare one. Whether `userUri` is the token's is for the caller to check.
///
/// Throws `Malformed`, `TooLarge`, `BadSignature`, `UnknownKms`, or `Replayed` for another URL or time.
std::optional<KmsEnvelope> readKmsRequest(std::string_view body, const KmsRequestContext& context);

} // namespace muster::documents
