#pragma once

#include "model/service.h"

#include <optional>
#include <string>
#include <string_view>

namespace muster::documents {

/// What one MC service calls things on the wire (TS 24.379, 24.281, 24.282 and 24.484).
struct ServiceNames {
    /// "mcptt". Element and claim names are built from it.
    std::string_view prefix;
    /// "MCPTT".
    std::string_view title;
    std::string_view icsi;
    std::string_view featureTag;
    std::string_view infoType;
    std::string_view infoNamespace;
    std::string_view regroupType;
    std::string_view profileType;
    std::string_view profileNamespace;
    std::string_view profileAuid;
    /// "ptt", as in the scope `3gpp:mc:ptt_service`.
    std::string_view scopeStem;
};

const ServiceNames& serviceNames(Service service);

/// Also knows MCData's `.sds`, `.fd` and `.ipconn`.
std::optional<Service> serviceOfIcsi(std::string_view icsi);
/// These two take a media type in lower case, without parameters.
std::optional<Service> serviceOfInfoType(std::string_view mediaType);
std::optional<Service> serviceOfRegroupType(std::string_view mediaType);

/// `+g.3gpp.icsi-ref="urn%3Aurn-7%3A…"`, for Contact and Accept-Contact.
std::string icsiFeatureTag(Service service);

/// What an access token is presented to. Each has a scope for each service (TS 33.180 annex B).
enum class Function { Service, Kms, Cms, Gms };

inline constexpr std::array allFunctions{Function::Service, Function::Kms, Function::Cms, Function::Gms};

std::string scopeOf(Service service, Function function);
/// Also knows the older `3gpp:mcptt:…_server` names.
bool scopeGrants(std::string_view scope, Service service, Function function);

/// The media types that all services share.
namespace media {
inline constexpr std::string_view affiliation = "application/pidf+xml";
inline constexpr std::string_view gmop = "application/vnd.3gpp.GMOP+xml";
inline constexpr std::string_view groupDocument = "application/vnd.oma.poc.groups+xml";
inline constexpr std::string_view initialConfiguration = "application/vnd.3gpp.mcptt-ue-init-config+xml";
inline constexpr std::string_view interworkingData = "application/vnd.3gpp.interworking-data";
inline constexpr std::string_view kms = "application/xml";
inline constexpr std::string_view location = "application/vnd.3gpp.mcptt-location-info+xml";
inline constexpr std::string_view mbmsUsage = "application/vnd.3gpp.mcptt-mbms-usage-info+xml";
inline constexpr std::string_view mikey = "application/mikey";
inline constexpr std::string_view partnerNote = "application/vnd.muster.partner+xml";
inline constexpr std::string_view pocSettings = "application/poc-settings+xml";
inline constexpr std::string_view radioCheck = "application/vnd.muster.radio-check";
inline constexpr std::string_view resourceLists = "application/resource-lists+xml";
inline constexpr std::string_view sdp = "application/sdp";
inline constexpr std::string_view serviceConfiguration = "application/vnd.3gpp.mcptt-service-config+xml";
inline constexpr std::string_view signatures = "application/vnd.3gpp.mcptt-signed+xml";
inline constexpr std::string_view stamp = "application/vnd.muster.stamp+xml";
inline constexpr std::string_view ueConfiguration = "application/vnd.3gpp.mcptt-ue-config+xml";
inline constexpr std::string_view xcapDiff = "application/xcap-diff+xml";
} // namespace media

} // namespace muster::documents
