#include "documents/files/server_account.h"

#include "documents/common/service_names.h"
#include "documents/files/enrolment.h"
#include "documents/json/json_parts.h"
#include "documents/tokens/openid.h"

namespace muster::documents {
namespace {

constexpr std::string_view accountFormatField = "muster_account";

ServerAccount accountOfEnrolment(const Enrolment& enrolment)
{
    const Enrolment::Node& node = enrolment.site.nodes.front();
    return {.tokenUrl = node.httpsUrl + tokenPath,
            .clientId = enrolment.clientId,
            .clientSecret = crypto::SecretBytes::adopt(toHex(enrolment.clientSecret.reveal())),
            .caPem = enrolment.site.caPem,
            .kmsUrl = node.httpsUrl,
            .kmsUri = enrolment.site.kmsUri,
            .transportKeys = enrolment.transportKeys,
            .user = enrolment.user,
            .sipHost = node.sipHost,
            .sipPort = node.sipPort,
            .serverIdentity = enrolment.site.serverIdentity};
}

} // namespace

std::string ServerAccount::standardScope() const
{
    std::vector<std::string> scopes;
    for (const Service service : allServices) {
        scopes.push_back(scopeOf(service, Function::Kms));
        if (!user.isNull()) {
            scopes.push_back(scopeOf(service, Function::Service));
        }
    }
    return joinScopes(scopes);
}

ServerAccount readServerAccount(ByteView file)
{
    const auto json = SecretJson::parse(file, "The account file");
    if (json.has(Enrolment::formatField)) {
        return accountOfEnrolment(readEnrolment(file));
    }
    if (json.integer(accountFormatField) > 1) {
        throw Error(ErrorCode::NewerFormat, "The account file is for a newer version of Muster.");
    }
    ServerAccount account{.tokenUrl = json.text("token_url"),
                          .clientId = json.text("client_id"),
                          .clientSecret = crypto::SecretBytes::adopt(json.text("client_secret")),
                          .caPem = pemFrom(json.texts("ca")),
                          .kmsUrl = json.text("kms_url"),
                          .kmsUri = json.text("kms_uri")};
    if (json.has("scope")) {
        account.scope = json.text("scope");
    }
    if (json.has("trk")) {
        account.transportKeys = transportKeysFrom(json);
    }
    if (json.has("user")) {
        const std::int64_t port = json.integer("sip_port");
        if (port < 1 || !std::in_range<std::uint16_t>(port)) {
            throw Error(ErrorCode::Malformed, "The account file has a SIP port that is not from 1 to 65535.");
        }
        account.user = UserId::parse(QString::fromStdString(json.text("user")));
        account.sipHost = json.text("sip_host");
        account.sipPort = static_cast<std::uint16_t>(port);
        account.serverIdentity = json.text("server_identity");
    }
    return account;
}

} // namespace muster::documents
