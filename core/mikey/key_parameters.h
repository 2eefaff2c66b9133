#pragma once

#include "base/clock.h"
#include "mikey/keys.h"

#include <optional>

// What a message says about its key, in a general extension that is encrypted under that key.
namespace muster::mikey {

struct KeyParameters {
    bool revoked = false;
    bool sharedWithGateway = false;
    std::optional<Instant> activation; ///< None means at once. Whole seconds
    std::optional<Instant> expiry;     ///< None means never. Whole seconds
    std::string text;                  ///< A name for people; from a peer, it may not be valid UTF-8
    std::vector<std::string> groupIds; ///< Only for a GMK, MKFC or MuSiK

    bool operator==(const KeyParameters&) const = default;
};

enum class KeyFormat {
    /// TS 33.180 E.6: extension type 7 with the content bare, as Streamwide and Alea have it.
    Standard,
    /// The same with the content inside an information element, as OpenMCX requires.
    Wrapped,
    /// The draft's Vendor ID extension, with `DraftPurpose` tags. It names one group at most, has no place for an
    /// expiry or the gateway bit, and takes ASCII text only: other characters are sent as question marks.
    Draft,
    /// Type 7 in clear, from Streamwide up to 1.1.13. It is read and never sent.
    Legacy,
};

struct ReadKeyParameters {
    KeyParameters parameters;
    KeyFormat format = KeyFormat::Standard;
};

/// The data of extension type 7, `Standard` or `Wrapped`. Throws `InvalidValue` for what the format cannot say.
Bytes sealKeyParameters(const KeyParameters& parameters, KeyFormat format, const SymmetricKey& key, CsbId csbId,
                        Instant time, crypto::Random& random);
/// Takes every form of type 7. Throws `Malformed`, `Unsupported` or `CannotDecrypt`.
ReadKeyParameters openKeyParameters(ByteView data, const SymmetricKey& key, CsbId csbId);

/// The data of the Vendor ID extension. Throws `InvalidValue` for more than one group.
Bytes sealDraftKeyParameters(const KeyParameters& parameters, const SymmetricKey& key, crypto::Random& random);
/// Only the message's signature protects this form from change. Throws `Malformed` or `CannotDecrypt`.
KeyParameters openDraftKeyParameters(ByteView data, const SymmetricKey& key);

} // namespace muster::mikey
