#include "documents/sip/regroup_body.h"

#include "documents/common/service_names.h"
#include "documents/detail/xml_encryption.h"
#include "documents/detail/xml_parser.h"
#include "documents/detail/xml_values.h"

namespace muster::documents {
namespace {

using detail::XmlElement;
using detail::XmlWriter;

constexpr std::string_view regroupNamespace = "urn:3gpp:ns:preconfiguredRegroup:1.0";
/// One server's own form, which has the parameters directly under its root.
constexpr std::string_view flatRegroupNamespace = "urn:3gpp:ns:mcpttRegroupInfo:1.0";

template <typename Id>
void writeRegroupList(XmlWriter& xml, std::string_view list, std::string_view item, const std::vector<Id>& ids)
{
    if (ids.empty()) {
        return;
    }
    xml.open(list);
    for (const Id& id : ids) {
        xml.element(item, id.utf8());
    }
    xml.close();
}

void writeRgk(XmlWriter& xml, const RegroupBody& body, const Encryption& encryption)
{
    if (!encryption) {
        throw Error(ErrorCode::NoKey, "A regroup's seed cannot be sent without a key to encrypt it under.");
    }
    XmlWriter content(XmlWriter::Fragment);
    content.element("m:seed", asText(crypto::SecretBytes::adopt(toHex(body.seed->reveal())).reveal()));
    if (body.rgkId) {
        content.element("m:rgk-id", body.rgkId->toHex());
    }
    xml.open("m:rgk").attribute("type", "Encrypted");
    detail::writeEncryptedContent(xml, content.finishSecret().reveal(), encryption);
    xml.close();
}

void writeRegroupExtensions(XmlWriter& xml, const RegroupBody& body, const Encryption& encryption)
{
    xml.open("anyExt").attribute("xmlns:m", regroupExtensionNamespace);
    xml.optionalElement("m:name", body.name.toStdString());
    if (body.gmkId) {
        xml.element("m:gmk-id", body.gmkId->toHex());
    }
    if (body.seed) {
        writeRgk(xml, body, encryption);
    }
    xml.close();
}

std::pair<Service, XmlElement> regroupParametersOf(const XmlElement& root)
{
    if (root.is(flatRegroupNamespace, "mcpttregroupinfo")) {
        return {Service::Mcptt, root};
    }
    for (const Service service : allServices) {
        if (const std::string name = std::string(serviceNames(service).prefix) + "regroup";
            root.is(regroupNamespace, name)) {
            return {service, root.child(name + "-Params")};
        }
    }
    detail::refuseRoot(root);
}

template <typename Id>
Id idInRegroup(const XmlElement& element, const ProtectionKeys* keys)
{
    return detail::toId<Id>(element, detail::protectedValueOf(element, keys));
}

RegroupBody::Action regroupActionIn(const XmlElement& element, const ProtectionKeys* keys)
{
    const std::string action = detail::protectedValueOf(element, keys);
    if (action != "create" && action != "remove") {
        element.refuse("is neither create nor remove");
    }
    return action == "create" ? RegroupBody::Action::Create : RegroupBody::Action::Remove;
}

GroupId preconfiguredGroupIn(const XmlElement& parameters, const ProtectionKeys* keys)
{
    const auto container = parameters.find("preconfig-group-id");
    const XmlElement holder = container ? detail::inClear(*container, keys) : parameters;
    std::optional<XmlElement> group = holder.find("preconfigured-group");
    if (container && !group) {
        group = holder.find("mcpttURI");
    }
    return group ? idInRegroup<GroupId>(*group, keys) : GroupId();
}

template <typename Id>
std::vector<Id> regroupListIn(const std::optional<XmlElement>& list, std::string_view item, const ProtectionKeys* keys)
{
    std::vector<Id> ids;
    for (const XmlElement& child : list ? detail::inClear(*list, keys).children() : std::vector<XmlElement>()) {
        if (child.is(list->namespaceUri(), item) || child.name() == "mcpttURI") {
            ids.push_back(idInRegroup<Id>(child, keys));
        }
    }
    return ids;
}

template <typename KeyId>
std::optional<KeyId> keyIdIn(const std::optional<XmlElement>& element)
{
    return element ? std::optional(KeyId::fromHex(element->value())) : std::nullopt;
}

void readRegroupExtensions(const XmlElement& extensions, const ProtectionKeys* keys, RegroupBody& body)
{
    body.name = detail::nameIn(extensions.find(regroupExtensionNamespace, "name"));
    body.gmkId = keyIdIn<mikey::GmkId>(extensions.find(regroupExtensionNamespace, "gmk-id"));
    const auto rgk = extensions.find(regroupExtensionNamespace, "rgk");
    if (extensions.find(regroupExtensionNamespace, "seed") || (rgk && !detail::hasEncryptedContent(*rgk))) {
        extensions.refuse("holds a seed that is not encrypted");
    }
    if (rgk) {
        const XmlElement content = detail::inClear(*rgk, keys);
        const auto seed = crypto::SecretBytes::adopt(detail::hexIn(content.child("seed")));
        if (seed.size() != mikey::RgkSeed::size) {
            content.refuse("holds a seed that is not of 128 bits");
        }
        body.seed.emplace(seed.reveal());
        body.rgkId = keyIdIn<mikey::RgkId>(content.find("rgk-id"));
    }
}

} // namespace

std::string writeRegroupBody(const RegroupBody& body, const Encryption& encryption)
{
    const std::string prefix(serviceNames(body.service).prefix);
    XmlWriter xml;
    xml.open(prefix + "regroup").attribute("xmlns", regroupNamespace).open(prefix + "regroup-Params");
    xml.open("preconfig-group-id").optionalElement("preconfigured-group", body.preconfiguredGroup.utf8()).close();
    xml.open(prefix + "-regroup-uri").element(prefix + "-regroup-uri", body.regroup.utf8()).close();
    writeRegroupList(xml, "groups-for-regroup", "group", body.groups);
    writeRegroupList(xml, "users-for-regroup", "user", body.users);
    xml.element("regroup-action", body.action == RegroupBody::Action::Create ? "create" : "remove");
    if (!body.name.isEmpty() || body.gmkId || body.seed) {
        writeRegroupExtensions(xml, body, encryption);
    }
    return xml.finish();
}

RegroupBody readRegroupBody(std::string_view xml, const ProtectionKeys* keys)
{
    const auto [service, parameters] =
        regroupParametersOf(detail::parseXml(xml, "The regroup body", detail::largeDocument));
    const std::string idName = std::string(serviceNames(service).prefix) + "-regroup-uri";
    const XmlElement id = detail::inClear(parameters.child(idName), keys);
    RegroupBody body{.service = service,
                     .action = regroupActionIn(parameters.child("regroup-action"), keys),
                     .regroup = idInRegroup<GroupId>(id.find(idName).value_or(id), keys),
                     .preconfiguredGroup = preconfiguredGroupIn(parameters, keys),
                     .groups = regroupListIn<GroupId>(parameters.find("groups-for-regroup"), "group", keys),
                     .users = regroupListIn<UserId>(parameters.find("users-for-regroup"), "user", keys)};
    if (body.action == RegroupBody::Action::Create && body.preconfiguredGroup.isNull()) {
        parameters.refuse("names no preconfigured group");
    }
    if (const auto extensions = parameters.find("anyExt")) {
        readRegroupExtensions(*extensions, keys, body);
    }
    return body;
}

} // namespace muster::documents
