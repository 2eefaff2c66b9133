#pragma once

#include "base/clock.h"
#include "documents/common/protection_keys.h"
#include "documents/files/partner_file.h"
#include "model/ids.h"
#include "model/states.h"

#include <optional>
#include <variant>
#include <vector>

// What two sites say to each other beyond GMOP. All of it is Muster's own: see docs/protocol.md.
namespace muster::documents {

inline constexpr std::string_view partnerNamespace = "urn:muster:partner:1.0";
/// Where a site's HTTPS server takes a note.
inline constexpr std::string_view partnerNotePath = "/partner/v1";

/// Says who sends a request to whom, what for and when, so that a signature under an SPK covers all that.
struct Stamp {
    std::string from;
    std::string to;
    /// The method and the target.
    std::string request;
    Instant time;
    /// Names one run of the sender, within which `sequence` rises.
    std::string run;
    std::int64_t sequence = 0;

    bool operator==(const Stamp&) const = default;
};

std::string writeStamp(const Stamp& stamp);
/// Throws `Malformed` or `TooLarge`.
Stamp readStamp(std::string_view xml);

/// Asks for a `SharedGroups`.
struct Greeting {
    /// SRTCP under the SPK.
    Bytes probe;
    /// The sender asks to be greeted, as when its shared groups have changed.
    bool hasNews = false;
    /// The sender may be a second copy of the partner, and so gives no card.
    bool mayBeCopy = false;
    /// The last release gives none either.
    std::optional<CardUpdate> card;

    bool operator==(const Greeting&) const = default;
};

struct SharedGroups {
    struct Group {
        GroupId id;
        QString name;
        int memberCount = 0;
        /// The asker's temporary group that it is in; or null.
        GroupId temporaryGroup;
        /// The group is a constituent of some other regroup.
        bool isTaken = false;

        bool operator==(const Group&) const = default;
    };

    /// The payload of the probe.
    Bytes proof;
    std::vector<Group> groups;
    /// The last release gives none.
    std::optional<CardUpdate> card;

    bool operator==(const SharedGroups&) const = default;
};

/// To the primary of a temporary group: somebody has these keys who should not.
struct NewKeyRequest {
    GroupId temporaryGroup;
    std::vector<mikey::GmkId> keys;
    Remedy remedy = Remedy::Replace;

    bool operator==(const NewKeyRequest&) const = default;
};

struct NewSpk {
    /// An I_MESSAGE from GMS to GMS.
    Bytes message;

    bool operator==(const NewSpk&) const = default;
};

using PartnerNote = std::variant<Greeting, SharedGroups, NewKeyRequest, NewSpk>;

std::string writePartnerNote(const PartnerNote& note, const Encryption& encryption);
/// Throws `Malformed`, `TooLarge`, `CannotDecrypt`, or `Unsupported` for a kind that a later version has added.
PartnerNote readPartnerNote(std::string_view xml, const ProtectionKeys& keys);

} // namespace muster::documents
