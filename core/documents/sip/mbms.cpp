#include "documents/sip/mbms.h"

#include "base/byte_reader.h"
#include "documents/detail/xml_encryption.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_values.h"
#include "documents/protection/xml_protection.h"

#include <QRegularExpression>

namespace muster::documents {
namespace {

using detail::XmlElement;
using detail::XmlWriter;

constexpr std::string_view mbmsUsageNamespace = "urn:3gpp:ns:mcpttMbmsUsage:1.0";
constexpr std::string_view locationNamespace = "urn:3gpp:ns:mcpttLocationInfo:1.0";

void writeAnnouncement(XmlWriter& xml, const Announcement& bearer)
{
    xml.open("announcement").element("TMGI", bearer.tmgi);
    if (!bearer.areas.empty()) {
        xml.open("mbms-service-areas");
        for (const int area : bearer.areas) {
            Bytes id;
            appendInteger(id, area, 2);
            xml.element("mbms-service-area-id", toHex(id));
        }
        xml.close();
    }
    xml.element("GPMS", "1").close();
}

Announcement readAnnouncement(const XmlElement& element)
{
    Announcement bearer{toHex(detail::hexIn(element.child("TMGI")))};
    if (const auto areas = element.find("mbms-service-areas")) {
        for (const XmlElement& area : areas->children("mbms-service-area-id")) {
            const Bytes id = detail::hexIn(area);
            ByteReader reader(id, "An MBMS service area");
            bearer.areas.push_back(reader.u16());
            reader.expectEnd();
        }
    }
    return bearer;
}

} // namespace

std::string writeMbmsUsage(const MbmsUsage& usage, const Encryption& encryption)
{
    XmlWriter xml;
    xml.open("mcptt-mbms-usage-info").attribute("xmlns", mbmsUsageNamespace);
    if (usage.announcement) {
        writeAnnouncement(xml, *usage.announcement);
    }
    xml.element("version", "1");
    if (usage.musikFor && usage.musikFor->isNull()) {
        xml.open("anyExt").open("mbms-defaultMuSiK-download");
    } else if (usage.musikFor) {
        xml.open("anyExt").open("mbms-explicitMuSiK-download");
        xml.element("group", encryptUri(usage.musikFor->utf8(), encryption));
    }
    return xml.finish();
}

MbmsUsage readMbmsUsage(std::string_view xml, const ProtectionKeys* keys)
{
    const XmlElement root = detail::parseXml(xml, "The MBMS usage body", detail::smallDocument);
    detail::expectRoot(root, mbmsUsageNamespace, "mcptt-mbms-usage-info");
    MbmsUsage usage;
    if (const auto announcement = root.find("announcement")) {
        usage.announcement = readAnnouncement(*announcement);
    }
    const auto extensions = root.find("anyExt");
    if (const auto download = extensions ? extensions->find("mbms-explicitMuSiK-download") : std::nullopt) {
        usage.musikFor = detail::toId<GroupId>(*download, decryptUri(download->child("group").value(), keys));
    } else if (extensions && extensions->find("mbms-defaultMuSiK-download")) {
        usage.musikFor.emplace();
    }
    return usage;
}

std::string writeBearerSdp(const Announcement& bearer, ByteView keyMessage)
{
    const std::string family = bearer.address.find(':') == std::string::npos ? "IP4 " : "IP6 ";
    std::string sdp = "v=0\r\no=- 0 0 IN IP4 0.0.0.0\r\ns=-\r\nt=0 0\r\n";
    sdp += "m=application " + std::to_string(bearer.port) + " udp MCPTT\r\nc=IN " + family + bearer.address + "\r\n";
    return keyMessage.empty() ? sdp : sdp + "a=key-mgmt:mikey " + toBase64(keyMessage) + "\r\n";
}

Bytes readBearerSdp(std::string_view sdp, Announcement& bearer)
{
    const auto valueAfter = [text = QString::fromUtf8(sdp)](const QString& pattern) {
        return QRegularExpression(u'^' + pattern, QRegularExpression::MultilineOption).match(text).captured(1);
    };
    bearer.address = valueAfter(R"(c=IN IP[46] ([\da-fA-F.:]+))").toStdString();
    bearer.port = valueAfter(R"(m=application (\d{1,5}) )").toInt();
    if (bearer.address.empty() || bearer.port == 0) {
        throw Error(ErrorCode::Malformed, "The bearer's SDP gives no address and port.");
    }
    return fromBase64(valueAfter(R"(a=key-mgmt:mikey (\S+))").toStdString());
}

std::string writeAreaReport(int area, const Encryption& encryption)
{
    XmlWriter xml;
    xml.open("location-info").attribute("xmlns", locationNamespace);
    xml.open("Report").attribute("ReportType", "NonEmergency").open("CurrentLocation");
    xml.open("MbmsSaId").attribute("type", encryption ? "Encrypted" : "Normal");
    const std::string content = XmlWriter(XmlWriter::Fragment).element("SaId", std::to_string(area)).finish();
    if (encryption) {
        detail::writeEncryptedContent(xml, asBytes(content), encryption);
    } else {
        xml.markup(content);
    }
    return xml.finish();
}

std::optional<int> readAreaReport(std::string_view xml, const ProtectionKeys* keys)
{
    std::optional<XmlElement> element = detail::parseXml(xml, "The location report", detail::smallDocument);
    detail::expectRoot(*element, locationNamespace, "location-info");
    for (const char* name : {"Report", "CurrentLocation", "MbmsSaId"}) {
        element = element ? element->find(name) : std::nullopt;
    }
    if (!element) {
        return std::nullopt;
    }
    const XmlElement area = detail::inClear(*element, keys).child("SaId");
    return detail::integerIn<int>(area);
}

} // namespace muster::documents
