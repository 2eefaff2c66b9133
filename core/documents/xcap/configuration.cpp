#include "documents/xcap/configuration.h"

#include "documents/common/service_names.h"
#include "documents/detail/libxml.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_signature.h"
#include "documents/detail/xml_values.h"
#include "documents/detail/xml_writer.h"

#include <QRegularExpression>
#include <QUrl>

#include <span>

namespace muster::documents {
namespace {

using detail::XmlElement;
using detail::XmlWriter;

constexpr std::string_view initialConfigurationNamespace = "urn:3gpp:mcptt:mcpttUEinitConfig:1.0";
constexpr std::string_view initialConfigurationRoot = "mcptt-UE-initial-configuration";
constexpr std::string_view ueConfigurationNamespace = "urn:3gpp:mcptt:mcpttUEConfig:1.0";
constexpr std::string_view ueConfigurationRoot = "mcptt-UE-configuration";
constexpr std::string_view serviceConfigurationNamespace = "urn:3gpp:ns:mcpttServiceConfig:1.0";
constexpr std::string_view serviceConfigurationRoot = "service-configuration-info";

/// An element that a document must have, and what the site's own documents put in it.
struct UsualValue {
    std::string_view element;
    std::string_view value;
};

/// In seconds.
constexpr std::array<UsualValue, 5> handsetTimers{
    {{"T100", "2"}, {"T101", "2"}, {"T103", "4"}, {"T104", "2"}, {"T132", "2"}}};

constexpr std::array<UsualValue, 12> floorTimers{{{"T1-end-of-rtp-media", "PT4S"},
                                                  {"T3-stop-talking-grace", "PT3S"},
                                                  {"T7-floor-idle", "PT2S"},
                                                  {"T8-floor-revoke", "PT1S"},
                                                  {"T11-end-of-RTP-dual", "PT4S"},
                                                  {"T12-stop-talking-dual", "PT30S"},
                                                  {"T15-conversation", "PT30S"},
                                                  {"T16-map-group-to-bearer", "PT0.5S"},
                                                  {"T17-unmap-group-to-bearer", "PT0.2S"},
                                                  {"T20-floor-granted", "PT1S"},
                                                  {"T55-connect", "PT2S"},
                                                  {"T56-disconnect", "PT2S"}}};

constexpr std::array<UsualValue, 5> floorCounters{{{"C7-floor-idle", "10"},
                                                   {"C17-unmap-group-to-bearer", "3"},
                                                   {"C20-floor-granted", "3"},
                                                   {"C55-connect", "3"},
                                                   {"C56-disconnect", "3"}}};

/// In the namespace `mcpttp` of RFC 8101.
constexpr std::array<UsualValue, 3> resourcePriorities{{{"emergency-resource-priority", "15"},
                                                        {"imminent-peril-resource-priority", "8"},
                                                        {"normal-resource-priority", "0"}}};

void writeUsualValues(XmlWriter& xml, std::span<const UsualValue> values)
{
    for (const UsualValue& usual : values) {
        xml.element(usual.element, usual.value);
    }
}

std::string serviceDetailsName(Service service)
{
    return std::string(serviceNames(service).title) + "-Service-Details";
}

std::string addressIn(const XmlElement& parent, std::string_view name)
{
    const XmlElement element = parent.child(name);
    std::string address = element.value();
    if (address.empty()) {
        element.refuse("is empty");
    }
    return address;
}

std::string xcapRootIn(const XmlElement& parent, std::string_view name)
{
    const std::string root = addressIn(parent, name);
    return root.ends_with('/') ? root : root + '/';
}

void requireBooleans(const XmlElement& parent, std::initializer_list<std::string_view> names)
{
    for (const std::string_view name : names) {
        const XmlElement element = parent.child(name);
        detail::toBoolean(element, element.value());
    }
}

void requirePositive(const XmlElement& element)
{
    if (detail::integerIn<unsigned>(element) == 0) {
        element.refuse("must be at least 1");
    }
}

void requireDuration(const XmlElement& element)
{
    static const QRegularExpression form(R"(^P(?=.)(\d+Y)?(\d+M)?(\d+D)?(T(?=.)(\d+H)?(\d+M)?(\d+(\.\d+)?S)?)?$)");
    if (!form.match(QString::fromStdString(element.value())).hasMatch()) {
        element.refuse("is not a duration such as PT4S");
    }
}

void refuseWhatIsPrivate(const XmlElement& element)
{
    constexpr std::array<std::string_view, 5> privateElements{"Default-user-profile", "x509", "key", "password",
                                                              "credentials"};
    if (std::ranges::find(privateElements, element.name()) != privateElements.end()) {
        throw Error(ErrorCode::Malformed,
                    "The initial configuration has a <" + std::string(element.name()) +
                        ">, and the site gives that document to anybody who asks.",
                    "Take the element out, and put it on the handsets themselves.");
    }
    std::ranges::for_each(element.children(), refuseWhatIsPrivate);
}

} // namespace

std::string writeInitialConfiguration(const InitialConfiguration& configuration)
{
    XmlWriter xml;
    xml.open(initialConfigurationRoot).attribute("xmlns", initialConfigurationNamespace);
    xml.attribute("domain", configuration.domain).open("on-network");
    writeUsualValues(xml.open("Timers"), handsetTimers);
    xml.close().open("HPLMN").attribute("PLMN", configuration.plmn).open("service");
    xml.element("MCPTT-to-con-ref", configuration.apn).element("MC-common-core-to-con-ref", configuration.coreApn);
    xml.element("MC-ID-to-con-ref", configuration.identityApn).close().close();

    xml.open("App-Server-Info").element("idms-auth-endpoint", configuration.authorizationEndpoint);
    xml.element("idms-token-endpoint", configuration.tokenEndpoint).element("http-proxy", configuration.httpProxy);
    xml.element("gms", configuration.gmsUrl).element("cms", configuration.cmsUrl).element("kms", configuration.kmsUrl);
    xml.open("tls-tunnel-auth-method").element("mutual-authentication", "false").close().close();

    xml.element("GMS-URI", configuration.gmsUri).element("group-creation-XUI", configuration.gmsUri);
    xml.element("GMS-XCAP-root-URI", configuration.gmsXcapRoot).element("CMS-XCAP-root-URI", configuration.cmsXcapRoot);
    xml.element("integrity-protection-enabled", "true").element("confidentiality-protection-enabled", "true");

    xml.open("anyExt");
    for (const auto& [service, uri] : configuration.serverUris) {
        xml.open(serviceDetailsName(service)).element("IPv6-Required", "false").element("Server-URI", uri).close();
    }
    return xml.optionalElement("Idm-Client-Id", configuration.clientId).finish();
}

InitialConfiguration readInitialConfiguration(std::string_view xml)
{
    const XmlElement root = detail::parseXml(xml, "The initial configuration", detail::smallDocument);
    detail::expectRoot(root, initialConfigurationNamespace, initialConfigurationRoot);
    const XmlElement network = root.child("on-network");
    for (const UsualValue& timer : handsetTimers) {
        detail::integerIn<std::uint8_t>(network.child("Timers").child(timer.element));
    }
    const XmlElement home = network.child("HPLMN");
    const XmlElement accessPoints = home.child("service");
    const XmlElement servers = network.child("App-Server-Info");
    requireBooleans(servers.child("tls-tunnel-auth-method"), {"mutual-authentication"});
    requireBooleans(network, {"integrity-protection-enabled", "confidentiality-protection-enabled"});
    network.child("group-creation-XUI");

    InitialConfiguration configuration{.domain = root.requiredAttribute("domain"),
                                       .plmn = home.requiredAttribute("PLMN"),
                                       .apn = accessPoints.child("MCPTT-to-con-ref").value(),
                                       .coreApn = accessPoints.child("MC-common-core-to-con-ref").value(),
                                       .identityApn = accessPoints.child("MC-ID-to-con-ref").value(),
                                       .authorizationEndpoint = addressIn(servers, "idms-auth-endpoint"),
                                       .tokenEndpoint = addressIn(servers, "idms-token-endpoint"),
                                       .httpProxy = servers.child("http-proxy").value(),
                                       .gmsUrl = addressIn(servers, "gms"),
                                       .cmsUrl = addressIn(servers, "cms"),
                                       .kmsUrl = addressIn(servers, "kms"),
                                       .gmsUri = addressIn(network, "GMS-URI"),
                                       .gmsXcapRoot = xcapRootIn(network, "GMS-XCAP-root-URI"),
                                       .cmsXcapRoot = xcapRootIn(network, "CMS-XCAP-root-URI")};
    if (const auto extensions = network.find("anyExt")) {
        for (const Service service : allServices) {
            if (const auto details = extensions->find(serviceDetailsName(service))) {
                configuration.serverUris[service] = addressIn(*details, "Server-URI");
            }
        }
        configuration.clientId = detail::nameIn(extensions->find("Idm-Client-Id")).toStdString();
    }
    return configuration;
}

std::string writeUeConfiguration(std::string_view domain, const std::vector<PrioritisedGroup>& groups)
{
    // A device ranks its groups from 0 to 7.
    constexpr int prioritiesInRank = (highestPriority + 1) / 8;
    XmlWriter xml;
    xml.open(ueConfigurationRoot).attribute("xmlns", ueConfigurationNamespace).attribute("domain", domain);
    xml.open("common").open("private-call").element("Max-Simul-Call-N10", "1").close();
    xml.open("MCPTT-Group-Call").element("Max-Simul-Call-N4", "4").element("Max-Simul-Trans-N5", "4");
    xml.open("Prioritized-MCPTT-Group");
    for (const PrioritisedGroup& group : groups) {
        xml.open("MCPTT-Group-Priority").element("MCPTT-Group-ID", group.id.utf8());
        xml.element("group-priority-hierarchy", std::to_string(group.priority / prioritiesInRank)).close();
    }
    xml.close().close().close();
    return xml.open("on-network").element("IPv6Preferred", "false").element("Relay-Service", "false").finish();
}

void checkUeConfiguration(std::string_view xml)
{
    const XmlElement root = detail::parseXml(xml, "The UE configuration", detail::largeDocument);
    detail::expectRoot(root, ueConfigurationNamespace, ueConfigurationRoot);
    root.requiredAttribute("domain");
    requirePositive(root.child("common").child("private-call").child("Max-Simul-Call-N10"));
    const XmlElement calls = root.child("common").child("MCPTT-Group-Call");
    requirePositive(calls.child("Max-Simul-Call-N4"));
    requirePositive(calls.child("Max-Simul-Trans-N5"));
    const XmlElement ranking = calls.child("Prioritized-MCPTT-Group");
    const std::vector<XmlElement> groups = ranking.children("MCPTT-Group-Priority");
    if (groups.empty()) {
        ranking.refuse("has no <MCPTT-Group-Priority>");
    }
    for (const XmlElement& group : groups) {
        addressIn(group, "MCPTT-Group-ID");
        detail::integerIn<unsigned>(group.child("group-priority-hierarchy"));
    }
    requireBooleans(root.child("on-network"), {"IPv6Preferred", "Relay-Service"});
}

std::string writeServiceConfiguration(std::string_view domain)
{
    XmlWriter xml;
    xml.open(serviceConfigurationRoot).attribute("xmlns", serviceConfigurationNamespace);
    xml.open("service-configuration-params").attribute("domain", domain).open("on-network").open("fc-timers-counters");
    writeUsualValues(xml, floorTimers);
    writeUsualValues(xml, floorCounters);
    xml.close().open("signalling-protection");
    xml.element("confidentiality-protection", "true").element("integrity-protection", "true").close();
    for (const UsualValue& priority : resourcePriorities) {
        xml.open(priority.element).element("resource-priority-namespace", "mcpttp");
        xml.element("resource-priority-priority", priority.value).close();
    }
    return xml.finish();
}

void checkServiceConfiguration(std::string_view xml)
{
    const XmlElement root = detail::parseXml(xml, "The service configuration", detail::smallDocument);
    detail::expectRoot(root, serviceConfigurationNamespace, serviceConfigurationRoot);
    const XmlElement parameters = root.child("service-configuration-params");
    parameters.requiredAttribute("domain");
    const XmlElement network = parameters.child("on-network");
    const XmlElement floor = network.child("fc-timers-counters");
    for (const UsualValue& timer : floorTimers) {
        requireDuration(floor.child(timer.element));
    }
    for (const UsualValue& counter : floorCounters) {
        detail::integerIn<std::uint16_t>(floor.child(counter.element));
    }
    for (const UsualValue& priority : resourcePriorities) {
        network.child(priority.element).child("resource-priority-namespace");
        network.child(priority.element).child("resource-priority-priority");
    }
}

XcapPath::Kind checkMasterDocument(std::string_view xml)
{
    const XmlElement root = detail::parseXml(xml, "The document", detail::smallDocument);
    // It is served in its canonical form, which not all XML has.
    detail::canonicalForm(root.node());
    if (root.is(initialConfigurationNamespace, initialConfigurationRoot)) {
        readInitialConfiguration(xml);
        refuseWhatIsPrivate(root);
        return XcapPath::Kind::InitialConfiguration;
    }
    if (root.is(ueConfigurationNamespace, ueConfigurationRoot)) {
        checkUeConfiguration(xml);
        return XcapPath::Kind::UeConfiguration;
    }
    if (root.is(serviceConfigurationNamespace, serviceConfigurationRoot)) {
        checkServiceConfiguration(xml);
        return XcapPath::Kind::ServiceConfiguration;
    }
    throw Error(ErrorCode::Malformed, "The document is no initial, UE or service configuration of TS 24.484.",
                "Check the name and the namespace of its root element.");
}

std::string documentForDevice(std::string_view master, const QString& ueId)
{
    const XmlElement root = detail::parseXml(master, "The configuration", detail::largeDocument);
    xmlNode* top = root.node();
    for (const XmlElement& other : root.children("mcptt-UE-id")) {
        xmlUnlinkNode(other.node());
        xmlFreeNode(other.node());
    }
    for (const char* aboutOneDevice : {"XUI-URI", "Instance-ID-URN"}) {
        xmlUnsetProp(top, detail::xmlTextOf(aboutOneDevice));
    }
    if (!ueId.isEmpty()) {
        const std::string id = QUrl::toPercentEncoding(ueId, ":@;=+,").toStdString();
        xmlNode* device = xmlNewDocNode(top->doc, top->ns, detail::xmlTextOf("mcptt-UE-id"), nullptr);
        xmlNewTextChild(device, top->ns, detail::xmlTextOf("Instance-ID-URN"), detail::xmlTextOf(id.c_str()));
        xmlAddPrevSibling(xmlFirstElementChild(top), device);
    }
    // The canonical form has no comments, which are the agency's own business.
    return XmlWriter().markup(asText(detail::canonicalForm(top).reveal())).finish();
}

} // namespace muster::documents
