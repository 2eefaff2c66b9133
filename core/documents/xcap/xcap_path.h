#pragma once

#include "model/ids.h"
#include "model/service.h"

#include <string>
#include <string_view>

namespace muster::documents {

/// Where Muster's XCAP root lies on its HTTPS server.
inline constexpr std::string_view xcapRootPath = "/xcap-root/";

/// Something that a client fetches or subscribes to (TS 24.481 clauses 7.2 and 7.7, TS 24.484 clauses 7 and 8).
struct XcapPath {
    enum class Kind {
        GroupDocument,
        GroupKeys,
        UserProfile,
        RegroupMark,
        InitialConfiguration,
        UeConfiguration,
        ServiceConfiguration
    };

    static XcapPath groupDocument(const GroupId& id) { return {.kind = Kind::GroupDocument, .group = id}; }
    /// The `GKTPs` node of the group's key document.
    static XcapPath groupKeys(const GroupId& id) { return {.kind = Kind::GroupKeys, .group = id}; }
    static XcapPath userProfile(Service of, const UserId& id)
    {
        return {.kind = Kind::UserProfile, .service = of, .user = id};
    }
    /// The `on-network-regrouped` node of a constituent's document. It is for partners, and not for clients.
    static XcapPath regroupMark(const GroupId& id, const GroupId& in)
    {
        return {.kind = Kind::RegroupMark, .group = id, .temporaryGroup = in};
    }
    static XcapPath initialConfiguration(const QString& device)
    {
        return {.kind = Kind::InitialConfiguration, .ueId = device};
    }
    static XcapPath ueConfiguration(const UserId& id, const QString& device)
    {
        return {.kind = Kind::UeConfiguration, .user = id, .ueId = device};
    }
    static XcapPath serviceConfiguration() { return {.kind = Kind::ServiceConfiguration}; }

    Kind kind = Kind::GroupDocument;
    GroupId group;
    GroupId temporaryGroup;
    /// The rest is for the documents of the CMS.
    Service service = Service::Mcptt;
    UserId user;
    int profileIndex = 1;
    /// The device's instance URN, or whatever else it calls itself. Empty for the folder of a user's UE documents.
    QString ueId;
    /// The path ends in a slash, and so names all the documents there.
    bool isFolder = false;

    bool isConfiguration() const
    {
        return kind == Kind::InitialConfiguration || kind == Kind::UeConfiguration ||
               kind == Kind::ServiceConfiguration;
    }
    /// The GMS has all others.
    bool isAtCms() const { return kind == Kind::UserProfile || isConfiguration(); }
    bool operator==(const XcapPath&) const = default;
};

/// Relative to the XCAP root, with no slash in front.
std::string writeXcapPath(const XcapPath& path);
/// Takes a relative path, or one with a root or a whole URL in front, with IDs percent-encoded or not.
/// Throws `NotFound` for any other resource, and `Malformed` for a bad ID.
XcapPath readXcapPath(std::string_view text);

} // namespace muster::documents
