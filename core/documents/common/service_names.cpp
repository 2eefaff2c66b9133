#include "documents/common/service_names.h"

namespace muster::documents {
namespace {

constexpr std::array<ServiceNames, allServices.size()> namesByService{{
    {
        .prefix = "mcptt",
        .title = "MCPTT",
        .icsi = "urn:urn-7:3gpp-service.ims.icsi.mcptt",
        .featureTag = "+g.3gpp.mcptt",
        .infoType = "application/vnd.3gpp.mcptt-info+xml",
        .infoNamespace = "urn:3gpp:ns:mcpttInfo:1.0",
        .regroupType = "application/vnd.3gpp.mcptt-regroup+xml",
        .profileType = "application/vnd.3gpp.mcptt-user-profile+xml",
        .profileNamespace = "urn:3gpp:mcptt:user-profile:1.0",
        .profileAuid = "org.3gpp.mcptt.user-profile",
        .scopeStem = "ptt",
    },
    {
        .prefix = "mcvideo",
        .title = "MCVideo",
        .icsi = "urn:urn-7:3gpp-service.ims.icsi.mcvideo",
        .featureTag = "+g.3gpp.mcvideo",
        .infoType = "application/vnd.3gpp.mcvideo-info+xml",
        .infoNamespace = "urn:3gpp:ns:mcvideoInfo:1.0",
        .regroupType = "application/vnd.3gpp.mcvideo-regroup+xml",
        .profileType = "application/vnd.3gpp.mcvideo-user-profile+xml",
        .profileNamespace = "urn:3gpp:ns:mcvideo:user-profile:1.0",
        .profileAuid = "org.3gpp.mcvideo.user-profile",
        .scopeStem = "video",
    },
    {
        .prefix = "mcdata",
        .title = "MCData",
        .icsi = "urn:urn-7:3gpp-service.ims.icsi.mcdata",
        .featureTag = "+g.3gpp.mcdata",
        .infoType = "application/vnd.3gpp.mcdata-info+xml",
        .infoNamespace = "urn:3gpp:ns:mcdataInfo:1.0",
        .regroupType = "application/vnd.3gpp.mcdata-regroup+xml",
        .profileType = "application/vnd.3gpp.mcdata-user-profile+xml",
        .profileNamespace = "urn:3gpp:ns:mcdata:user-profile:1.0",
        .profileAuid = "org.3gpp.mcdata.user-profile",
        .scopeStem = "data",
    },
}};

struct ScopeNames {
    std::string_view ending;
    std::string_view older;
};

constexpr std::array<ScopeNames, allFunctions.size()> scopesByFunction{{
    {"_service", "3gpp:mcptt:ptt_server"},
    {"_key_management_service", "3gpp:mcptt:key_management_server"},
    {"_config_management_service", "3gpp:mcptt:config_management_server"},
    {"_group_management_service", "3gpp:mcptt:group_management_server"},
}};

const ScopeNames& scopeNames(Function function)
{
    return scopesByFunction.at(static_cast<std::size_t>(function));
}

std::optional<Service> serviceWith(std::string_view ServiceNames::* name, std::string_view value)
{
    for (const Service service : allServices) {
        if (serviceNames(service).*name == value) {
            return service;
        }
    }
    return std::nullopt;
}

} // namespace

const ServiceNames& serviceNames(Service service)
{
    return namesByService.at(static_cast<std::size_t>(service));
}

std::optional<Service> serviceOfIcsi(std::string_view icsi)
{
    if (const std::string_view data = serviceNames(Service::Mcdata).icsi; icsi.starts_with(data)) {
        const std::string_view kind = icsi.substr(data.size());
        if (kind == ".sds" || kind == ".fd" || kind == ".ipconn") {
            return Service::Mcdata;
        }
    }
    return serviceWith(&ServiceNames::icsi, icsi);
}

std::optional<Service> serviceOfInfoType(std::string_view mediaType)
{
    return serviceWith(&ServiceNames::infoType, mediaType);
}

std::optional<Service> serviceOfRegroupType(std::string_view mediaType)
{
    return serviceWith(&ServiceNames::regroupType, mediaType);
}

std::string icsiFeatureTag(Service service)
{
    std::string tag = "+g.3gpp.icsi-ref=\"";
    for (const char c : serviceNames(service).icsi) {
        tag += c == ':' ? std::string("%3A") : std::string(1, c);
    }
    return tag + '"';
}

std::string scopeOf(Service service, Function function)
{
    return std::string("3gpp:mc:").append(serviceNames(service).scopeStem).append(scopeNames(function).ending);
}

bool scopeGrants(std::string_view scope, Service service, Function function)
{
    return scope == scopeOf(service, function) || (service == Service::Mcptt && scope == scopeNames(function).older);
}

} // namespace muster::documents
