#include "documents/sip/regroup_body.h"

#include "documents/common/service_names.h"
#include "documents/detail/xml_encryption.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_values.h"

namespace muster::documents {
namespace {

using detail::XmlElement;
using detail::XmlWriter;

constexpr std::string_view regroupNamespace = "urn:3gpp:ns:preconfiguredRegroup:1.0";
/// One server's own form, which has the parameters directly under its root.
constexpr std::string_view flatRegroupNamespace = "urn:3gpp:ns:mcpttRegroupInfo:1.0";

/// Writes an element that holds an `item` for each value, encrypted if there is a key.
void writeRegroupHolder(XmlWriter& xml, std::string_view holder, std::string_view item,
                        const std::vector<std::string>& values, const Encryption& encryption)
{
    XmlWriter content(XmlWriter::Fragment);
    xml.open(holder);
    for (const std::string& value : values) {
        (encryption ? content : xml).optionalElement(item, value);
    }
    if (encryption) {
        xml.attribute("type", "Encrypted");
        detail::writeEncryptedContent(xml, content.finishSecret().reveal(), encryption);
    }
    xml.close();
}

template <typename Id>
void writeRegroupList(XmlWriter& xml, std::string_view list, std::string_view item, const std::vector<Id>& ids,
                      const Encryption& encryption)
{
    std::vector<std::string> values(ids.size());
    std::ranges::transform(ids, values.begin(), [](const Id& id) { return id.utf8(); });
    if (!values.empty()) {
        writeRegroupHolder(xml, list, item, values, encryption);
    }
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
    content.element("m:regroup", body.regroup.utf8());
    xml.open("m:rgk").attribute("type", "Encrypted");
    detail::writeEncryptedContent(xml, content.finishSecret().reveal(), encryption);
    xml.close();
}

void writeRegroupExtensions(XmlWriter& xml, const RegroupBody& body, const Encryption& ofIdentities,
                            const Encryption& ofSeed)
{
    xml.open("anyExt").attribute("xmlns:m", regroupExtensionNamespace);
    // A regroup's ID is made from its name, so the name is hidden with it.
    if (ofIdentities && !body.name.isEmpty()) {
        writeRegroupHolder(xml, "m:hidden", "m:name", {body.name.toStdString()}, ofIdentities);
    } else {
        xml.optionalElement("m:name", body.name.toStdString());
    }
    if (body.gmkId) {
        xml.element("m:gmk-id", body.gmkId->toHex());
    }
    if (body.seed) {
        writeRgk(xml, body, ofSeed);
    }
    xml.close();
}

std::string regroupText(const RegroupBody& body, const Encryption& ofIdentities, const Encryption& ofSeed)
{
    const std::string prefix(serviceNames(body.service).prefix);
    const std::string idName = prefix + "-regroup-uri";
    XmlWriter xml;
    xml.open(prefix + "regroup").attribute("xmlns", regroupNamespace).open(prefix + "regroup-Params");
    writeRegroupHolder(xml, "preconfig-group-id", "preconfigured-group", {body.preconfiguredGroup.utf8()},
                       body.preconfiguredGroup.isNull() ? Encryption() : ofIdentities);
    writeRegroupHolder(xml, idName, idName, {body.regroup.utf8()}, ofIdentities);
    writeRegroupList(xml, "groups-for-regroup", "group", body.groups, ofIdentities);
    writeRegroupList(xml, "users-for-regroup", "user", body.users, ofIdentities);
    xml.element("regroup-action", body.action == RegroupBody::Action::Create ? "create" : "remove");
    if (!body.name.isEmpty() || body.gmkId || body.seed) {
        writeRegroupExtensions(xml, body, ofIdentities, ofSeed);
    }
    return xml.finish();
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
    const auto hidden = extensions.find(regroupExtensionNamespace, "hidden");
    const XmlElement nameHolder = hidden ? detail::inClear(*hidden, keys) : extensions;
    body.name = detail::nameIn(nameHolder.find(regroupExtensionNamespace, "name"));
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
        if (const auto bound = content.find("regroup"); bound && idInRegroup<GroupId>(*bound, keys) != body.regroup) {
            content.refuse("holds the seed of another regroup");
        }
        body.seed.emplace(seed.reveal());
        body.rgkId = keyIdIn<mikey::RgkId>(content.find("rgk-id"));
    }
}

} // namespace

std::string writeRegroupBody(const RegroupBody& body, const Encryption& encryption)
{
    return regroupText(body, encryption, encryption);
}

std::string writeRegroupRequest(const RegroupBody& body, const Encryption& encryption)
{
    return regroupText(body, {}, encryption);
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
