#include "documents/files/enrolment.h"

#include "documents/common/service_names.h"
#include "documents/json/json_parts.h"

#include <QUuid>

#include <limits>

namespace muster::documents {
namespace {

constexpr std::size_t largestEnrolment = std::size_t{1} << 20;

SecretJson enrolledSiteJson(const Enrolment::Site& site)
{
    std::vector<SecretJson> nodes;
    std::ranges::transform(site.nodes, std::back_inserter(nodes), nodeJson);
    return SecretJson()
        .setText("domain", site.domain)
        .setObjects("nodes", nodes)
        .setText("kms_uri", site.kmsUri)
        .setText("gms_identity", site.gmsIdentity)
        .setText("server_identity", site.serverIdentity)
        .setText("cms_identity", site.cmsIdentity)
        .setTexts("ca", pemLines(site.caPem));
}

Enrolment::Site enrolledSite(const SecretJson& json)
{
    Enrolment::Site site;
    site.domain = json.text("domain");
    for (const SecretJson& node : json.objects("nodes")) {
        site.nodes.push_back(nodeFrom(node));
    }
    if (site.nodes.empty()) {
        throw Error(ErrorCode::Malformed, "The enrolment file gives no address of the site.");
    }
    site.kmsUri = json.text("kms_uri");
    site.gmsIdentity = json.text("gms_identity");
    site.serverIdentity = json.text("server_identity");
    site.cmsIdentity = json.text("cms_identity");
    site.caPem = pemFrom(json.texts("ca"));
    return site;
}

Enrolment enrolmentFrom(const SecretJson& json)
{
    Enrolment enrolment;
    enrolment.user = UserId::parse(QString::fromStdString(json.text("user")));
    enrolment.name = QString::fromStdString(json.textOr("name"));
    const SecretJson ids = json.has("service_ids") ? json.object("service_ids") : SecretJson();
    for (const Service service : allServices) {
        const std::string id = ids.textOr(serviceNames(service).prefix, enrolment.user.utf8());
        enrolment.serviceIds[service] = UserId::parse(QString::fromStdString(id));
    }
    enrolment.clientId = json.text("client_id");
    enrolment.clientSecret = json.secret<ClientSecret>("client_secret");
    enrolment.transportKeys = transportKeysFrom(json);
    enrolment.site = enrolledSite(json.object("site"));
    return enrolment;
}

} // namespace

const UserId& Enrolment::idFor(Service service) const
{
    const auto found = serviceIds.find(service);
    return found == serviceIds.end() ? user : found->second;
}

std::string freshClientId(crypto::Random& random)
{
    Bytes uuid = random.bytes(16);
    uuid[6] = static_cast<std::uint8_t>((uuid[6] & 0x0FU) | 0x40U);
    uuid[8] = static_cast<std::uint8_t>((uuid[8] & 0x3FU) | 0x80U);
    return "urn:uuid:" + QUuid::fromRfc4122(QByteArrayView(uuid)).toByteArray(QUuid::WithoutBraces).toStdString();
}

crypto::SecretBytes writeEnrolment(const Enrolment& enrolment)
{
    SecretJson ids;
    for (const Service service : allServices) {
        ids.setText(serviceNames(service).prefix, enrolment.idFor(service).utf8());
    }
    const TransportKeys& keys = enrolment.transportKeys;
    SecretJson json;
    json.setInteger(Enrolment::formatField, Enrolment::format)
        .setText("user", enrolment.user.utf8())
        .setText("name", enrolment.name.toStdString())
        .setObject("service_ids", ids)
        .setText("client_id", enrolment.clientId)
        .setOctets("client_secret", enrolment.clientSecret.reveal())
        .setObject("trk", keyJson(keys.trkId, keys.trk.reveal()));
    if (keys.ink) {
        json.setObject("ink", keyJson(keys.inkId, keys.ink->reveal()));
    }
    return json.setObject("site", enrolledSiteJson(enrolment.site)).write();
}

Enrolment readEnrolment(ByteView file)
{
    const std::string hint = "Use the .radio file that enrolment made, or enrol the radio again.";
    if (file.size() > largestEnrolment) {
        throw Error(ErrorCode::TooLarge, "The file is too large to be an enrolment file.", hint);
    }
    try {
        const auto json = SecretJson::parse(file, "The enrolment file");
        if (!json.has(Enrolment::formatField)) {
            throw Error(ErrorCode::Malformed, "The file is not an enrolment file.");
        }
        if (json.integer(Enrolment::formatField) <= Enrolment::format) {
            return enrolmentFrom(json);
        }
    } catch (const Error& error) {
        throw Error(ErrorCode::Malformed, error.cause(), hint);
    }
    throw Error(ErrorCode::NewerFormat, "The enrolment file was made by a newer version of Muster.",
                "Update Muster on this radio.");
}

SecretJson nodeJson(const Enrolment::Node& node)
{
    return SecretJson()
        .setText("https_url", node.httpsUrl)
        .setText("sip_host", node.sipHost)
        .setInteger("sip_port", node.sipPort);
}

Enrolment::Node nodeFrom(const SecretJson& json)
{
    const std::int64_t port = json.integer("sip_port");
    if (port < 1 || port > std::numeric_limits<std::uint16_t>::max()) {
        throw Error(ErrorCode::Malformed, "A SIP port is not from 1 to 65535.");
    }
    return {json.text("https_url"), json.text("sip_host"), static_cast<std::uint16_t>(port)};
}

} // namespace muster::documents
