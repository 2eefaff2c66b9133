#include "documents/xcap/gmop.h"

#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_values.h"
#include "documents/sip/partner_note.h"
#include "documents/xcap/shared_elements.h"

namespace muster::documents {
namespace {

constexpr std::string_view gmopNamespace = "urn:3gpp:ns:mcpttGMOP:1.0";
/// In the order of `GmopRequest::Kind`.
constexpr std::array gmopOperations{"group-regroup-check", "group-regroup-notification", "get-excluding-memberlist"};

void readGmopExtensions(const detail::XmlElement& extensions, const ProtectionKeys* keys, GmopRequest& request)
{
    if (const auto group = extensions.find(partnerNamespace, "temporary-group")) {
        request.name = detail::nameIn(group->find("name"));
        request.service = named<Service>(QString::fromStdString(group->child("service").value()));
    }
    if (const auto gktps = extensions.find(detail::gktpXmlNamespace, "GKTPs")) {
        request.gktps = detail::readGktps(*gktps, keys);
    }
}

detail::XmlElement gmopRequestIn(std::string_view xml)
{
    const detail::XmlElement root = detail::parseXml(xml, "The GMOP request", detail::largeDocument);
    detail::expectRoot(root, gmopNamespace, "document");
    return root.child("request");
}

} // namespace

std::string writeGmopRequest(const GmopRequest& request, const Encryption& encryption)
{
    detail::XmlWriter xml;
    xml.open("document").attribute("xmlns", gmopNamespace).attribute("xmlns:gi", detail::groupInfoNamespace);
    xml.open("request").open(gmopOperations.at(static_cast<std::size_t>(request.kind)));
    if (request.kind != GmopRequest::Kind::GetExcludingMemberList) {
        detail::writeRegroupMark(xml, request.mark, encryption);
    }
    if (request.kind == GmopRequest::Kind::RegroupNotification) {
        xml.open("anyExt").open("temporary-group").attribute("xmlns", partnerNamespace);
        xml.element("name", request.name.toStdString()).element("service", nameOf(request.service).toStdString());
        detail::writeGktps(xml.close(), request.gktps);
    }
    return xml.finish();
}

GmopRequest readGmopRequest(std::string_view xml, const ProtectionKeys* keys)
{
    const detail::XmlElement operations = gmopRequestIn(xml);
    for (std::size_t kind = 0; kind < gmopOperations.size(); ++kind) {
        const auto operation = operations.find(gmopOperations.at(kind));
        if (!operation) {
            continue;
        }
        GmopRequest request{static_cast<GmopRequest::Kind>(kind)};
        if (request.kind != GmopRequest::Kind::GetExcludingMemberList) {
            request.mark =
                detail::readRegroupMark(operation->child(detail::groupInfoNamespace, "on-network-regrouped"), keys);
        }
        if (const auto extensions = operation->find("anyExt")) {
            readGmopExtensions(*extensions, keys, request);
        }
        return request;
    }
    throw Error(ErrorCode::Unsupported, "The GMOP request is for an operation that this site does not offer.");
}

bool asksForGroupWithoutMembers(std::string_view xml)
{
    return gmopRequestIn(xml).find("get-excluding-memberlist").has_value();
}

GroupDocument readTemporaryGroupCreation(std::string_view xml)
{
    const std::optional<detail::XmlElement> creation = gmopRequestIn(xml).find("group-regroup-creation");
    if (!creation) {
        throw Error(ErrorCode::Unsupported, "The GMOP request is for an operation that this site does not offer here.");
    }
    const detail::XmlElement content = creation->child(detail::listServiceNamespace, "group").child("list-service");
    const detail::XmlElement temporary = content.child(detail::groupInfoNamespace, "on-network-temporary");
    GroupDocument group{.id = detail::toId<GroupId>(content, content.requiredAttribute("uri")),
                        .name = detail::nameIn(content.find("display-name")),
                        .constituents = detail::constituentsIn(temporary)};
    if (group.constituents->empty()) {
        temporary.refuse("has no constituent");
    }
    return group;
}

std::string writeTemporaryGroupCreated(const std::string& entityTag)
{
    detail::XmlWriter xml;
    xml.open("document").attribute("xmlns", gmopNamespace).open("response").open("group-regroup-creation-response");
    xml.element("temporary-group-document-ETag", '"' + entityTag + '"');
    return xml.finish();
}

std::string writeUniquenessFailure(const GroupId& alternative)
{
    detail::XmlWriter xml;
    xml.open("xcap-error").attribute("xmlns", "urn:ietf:params:xml:ns:xcap-error").open("uniqueness-failure");
    xml.open("exists").attribute("field", "group/list-service/@uri").element("alt-value", alternative.utf8());
    return xml.finish();
}

} // namespace muster::documents
