#pragma once

#include "documents/common/protection_keys.h"
#include "model/ids.h"

#include <optional>
#include <vector>

// Multicast bearers and their keys (TS 24.379 clause 14). Readers throw `Malformed`, `TooLarge` or `CannotDecrypt`.
namespace muster::documents {

struct Announcement {
    /// Twelve hex digits.
    std::string tmgi;
    /// With none, the bearer is cancelled.
    std::vector<int> areas;
    /// These two travel in the SDP.
    std::string address;
    int port = 0;

    bool operator==(const Announcement&) const = default;
};

struct MbmsUsage {
    std::optional<Announcement> announcement;
    /// In a key download: the group that the MuSiK is for, or a null ID for the default.
    std::optional<GroupId> musikFor;

    bool operator==(const MbmsUsage&) const = default;
};

std::string writeMbmsUsage(const MbmsUsage& usage, const Encryption& encryption = {});
MbmsUsage readMbmsUsage(std::string_view xml, const ProtectionKeys* keys = nullptr);

/// `keyMessage` is an I_MESSAGE, or empty.
std::string writeBearerSdp(const Announcement& bearer, ByteView keyMessage);
/// Fills in the address and the port, and returns the I_MESSAGE if there is one.
Bytes readBearerSdp(std::string_view sdp, Announcement& bearer);

/// A location report that says no more than the MBMS service area.
std::string writeAreaReport(int area, const Encryption& encryption = {});
/// Nothing if the report names no such area.
std::optional<int> readAreaReport(std::string_view xml, const ProtectionKeys* keys = nullptr);

} // namespace muster::documents
