#pragma once

#include "documents/xcap/group_document.h"
#include "documents/xcap/xcap_diff.h"

namespace muster::documents {

/// What one GMS asks of another (TS 24.481 clause 7.3).
struct GmopRequest {
    enum class Kind { RegroupCheck, RegroupNotification, GetExcludingMemberList };

    Kind kind = Kind::RegroupCheck;
    /// For the first two.
    RegroupMark mark;
    /// The rest goes in a notification's `anyExt`, since the schema has no place for it.
    QString name;
    Service service = Service::Mcptt;
    /// Sealed to the receiving GMS. They are the whole truth about the temporary group.
    std::vector<Gktp> gktps;

    bool operator==(const GmopRequest&) const = default;
};

std::string writeGmopRequest(const GmopRequest& request, const Encryption& encryption = {});
/// Throws `Malformed`, `TooLarge`, `CannotDecrypt`, or `Unsupported` for another operation.
GmopRequest readGmopRequest(std::string_view xml, const ProtectionKeys* keys = nullptr);

/// Whether it is a `get-excluding-memberlist`. Throws `Malformed` or `TooLarge`.
bool asksForGroupWithoutMembers(std::string_view xml);

/// The ID, name and constituents in a `group-regroup-creation` (TS 24.481 clause 6.3.14). There is at least one
/// constituent. Throws `Malformed`, `TooLarge`, or `Unsupported` for another operation.
GroupDocument readTemporaryGroupCreation(std::string_view xml);
/// The answer to it. The entity tag has no quotes.
std::string writeTemporaryGroupCreated(const std::string& entityTag);
/// The `xcap-error` that refuses its ID, and proposes another.
std::string writeUniquenessFailure(const GroupId& alternative);

} // namespace muster::documents
