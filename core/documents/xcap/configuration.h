#pragma once

#include "documents/xcap/xcap_path.h"

#include <map>
#include <vector>

/// The initial, UE and service configuration of TS 24.484 (clauses 7.2, 8.2 and 8.4). The writers make master
/// documents, which name no device. The readers throw `Malformed` or `TooLarge`.
namespace muster::documents {

/// Where a device finds the servers, before anybody has signed in on it.
struct InitialConfiguration {
    std::string domain;
    std::string plmn;
    /// The access point names for the MC services, for the other servers, and for signing in.
    std::string apn;
    std::string coreApn;
    std::string identityApn;
    std::string authorizationEndpoint;
    std::string tokenEndpoint;
    std::string httpProxy;
    /// These three have no path of a request in them.
    std::string gmsUrl;
    std::string cmsUrl;
    std::string kmsUrl;
    /// The PSI that takes subscriptions to groups and keys.
    std::string gmsUri;
    /// Both end in a slash.
    std::string gmsXcapRoot;
    std::string cmsXcapRoot;
    /// The PSI of each service's participating function. A document of Release 13 has neither these nor a client ID.
    std::map<Service, std::string> serverUris;
    std::string clientId;

    bool operator==(const InitialConfiguration&) const = default;
};

std::string writeInitialConfiguration(const InitialConfiguration& configuration);
InitialConfiguration readInitialConfiguration(std::string_view xml);

struct PrioritisedGroup {
    GroupId id;
    /// Up to `highestPriority`.
    int priority = 0;
};

/// The schema asks for at least one group.
std::string writeUeConfiguration(std::string_view domain, const std::vector<PrioritisedGroup>& groups);
void checkUeConfiguration(std::string_view xml);

std::string writeServiceConfiguration(std::string_view domain);
void checkServiceConfiguration(std::string_view xml);

/// Checks a master document of any of the three kinds, and says which it is. An initial configuration goes to whoever
/// asks, so one that names a user or holds a credential is refused.
XcapPath::Kind checkMasterDocument(std::string_view xml);

/// A checked master document, made out to that device alone. With an empty ID it names no device.
std::string documentForDevice(std::string_view master, const QString& ueId);

} // namespace muster::documents
