#pragma once

#include "base/clock.h"
#include "documents/common/protection_keys.h"
#include "model/ids.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::documents {

/// A group key transport payload (TS 24.481 clause 7.7).
struct Gktp {
    /// Opaque. The key's ID is the one in the signed message.
    std::string id;
    /// One whole MIKEY I_MESSAGE.
    Bytes message;
    std::optional<Instant> activation;
    /// Null for a key of the group itself; else the temporary group whose key this is.
    GroupId temporaryGroup;

    bool operator==(const Gktp&) const = default;
};

/// The body of an xcap-diff NOTIFY (RFC 5874). Each `selector` is the subscribed URI, byte for byte.
struct XcapDiff {
    /// Entity tags have no quotes. Without `newEtag` the document was deleted.
    struct Document {
        std::string selector;
        std::string previousEtag;
        std::string newEtag;

        bool operator==(const Document&) const = default;
    };

    /// A group's `GKTPs` node, with all of its GMKs.
    struct Element {
        std::string selector;
        bool exists = true;
        std::vector<Gktp> gktps;

        bool operator==(const Element&) const = default;
    };

    /// Ends in a slash.
    std::string xcapRoot;
    std::vector<Document> documents;
    std::vector<Element> elements;

    bool operator==(const XcapDiff&) const = default;
};

/// Encryption hides the selectors.
std::string writeXcapDiff(const XcapDiff& diff, const Encryption& encryption = {});
/// Throws `Malformed`, `TooLarge`, `CannotDecrypt`, or `Unsupported` for an extension that must be understood.
XcapDiff readXcapDiff(std::string_view xml, const ProtectionKeys* keys = nullptr);

} // namespace muster::documents
