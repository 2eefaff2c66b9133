#include "documents/sip/info_body.h"

#include "documents/common/service_names.h"
#include "documents/detail/xml_encryption.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_values.h"

namespace muster::documents {
namespace {

using detail::XmlElement;
using detail::XmlWriter;

void writeInfoValue(XmlWriter& xml, const std::string& name, const std::string& wrapper, std::string_view value,
                    const Encryption& encryption)
{
    if (value.empty()) {
        return;
    }
    xml.open(name).attribute("type", encryption ? "Encrypted" : "Normal");
    if (encryption) {
        const crypto::SecretBytes content = XmlWriter(XmlWriter::Fragment).element(wrapper, value).finishSecret();
        detail::writeEncryptedContent(xml, content.reveal(), encryption);
    } else {
        xml.element(wrapper, value);
    }
    xml.close();
}

Service serviceOfInfoRoot(const XmlElement& root)
{
    for (const Service service : allServices) {
        const ServiceNames& names = serviceNames(service);
        if (root.is(names.infoNamespace, std::string(names.prefix) + "info")) {
            return service;
        }
    }
    detail::refuseRoot(root);
}

template <typename Id>
Id idInInfo(const std::optional<XmlElement>& element, const ProtectionKeys* keys)
{
    return element ? detail::toId<Id>(*element, detail::protectedValueOf(*element, keys)) : Id();
}

std::optional<XmlElement> parameterOrExtension(const XmlElement& parameters, const char* name)
{
    const auto extensions = parameters.find("anyExt");
    const auto parameter = parameters.find(name);
    return parameter || !extensions ? parameter : extensions->find(name);
}

std::optional<bool> indicationIn(const XmlElement& parameters, const char* name, const ProtectionKeys* keys)
{
    const std::optional<XmlElement> indication = parameterOrExtension(parameters, name);
    return indication ? std::optional(detail::toBoolean(*indication, detail::protectedValueOf(*indication, keys)))
                      : std::nullopt;
}

} // namespace

std::string writeInfoBody(const InfoBody& info, const Encryption& encryption)
{
    const ServiceNames& names = serviceNames(info.service);
    const std::string prefix(names.prefix);
    XmlWriter xml;
    xml.open(prefix + "info").attribute("xmlns", names.infoNamespace).open(prefix + "-Params");
    writeInfoValue(xml, prefix + "-access-token", prefix + "String", info.accessToken, encryption);
    writeInfoValue(xml, prefix + "-request-uri", prefix + "URI", info.requestUri, encryption);
    writeInfoValue(xml, prefix + "-calling-user-id", prefix + "URI", info.callingUser.utf8(), encryption);
    writeInfoValue(xml, prefix + "-calling-group-id", prefix + "URI", info.callingGroup.utf8(), encryption);
    if (info.alert) {
        writeInfoValue(xml, "alert-ind", prefix + "Boolean", detail::booleanText(*info.alert), {});
    }
    writeInfoValue(xml, "originated-by", prefix + "URI", info.originatedBy.utf8(), encryption);
    writeInfoValue(xml, prefix + "-client-id", prefix + "String", info.clientId, encryption);
    if (info.multipleDevices) {
        if (info.service != Service::Mcvideo) {
            xml.open("anyExt");
        }
        writeInfoValue(xml, "multiple-devices-ind", prefix + "Boolean", "true", {});
    }
    return xml.finish();
}

InfoBody readInfoBody(std::string_view xml, const ProtectionKeys* keys)
{
    const XmlElement root = detail::parseXml(xml, "The info body", detail::smallDocument);
    const Service service = serviceOfInfoRoot(root);
    const std::string prefix(serviceNames(service).prefix);
    const auto parameters = root.find(prefix + "-Params");
    if (!parameters) {
        return {.service = service};
    }
    const auto parameter = [&](const char* suffix) {
        const auto element = parameters->find(prefix + suffix);
        return element ? detail::protectedValueOf(*element, keys) : std::string();
    };
    return {.service = service,
            .accessToken = parameter("-access-token"),
            .clientId = parameter("-client-id"),
            .requestUri = parameter("-request-uri"),
            .callingUser = idInInfo<UserId>(parameters->find(prefix + "-calling-user-id"), keys),
            .callingGroup = idInInfo<GroupId>(parameters->find(prefix + "-calling-group-id"), keys),
            .multipleDevices = indicationIn(*parameters, "multiple-devices-ind", keys).value_or(false),
            .alert = indicationIn(*parameters, "alert-ind", keys),
            .originatedBy = idInInfo<UserId>(parameterOrExtension(*parameters, "originated-by"), keys)};
}

} // namespace muster::documents
