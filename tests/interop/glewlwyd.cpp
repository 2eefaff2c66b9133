#include "tests/interop/glewlwyd.h"

#include "base/attempt.h"
#include "documents/tokens/access_token.h"
#include "platform/files.h"
#include "tests/site/test_site.h"
#include "transport/certificates.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace muster::tests {
namespace {

QStringList mcpttScopes()
{
    QStringList scopes;
    std::ranges::transform(documents::scopesFor(std::array{Service::Mcptt}), std::back_inserter(scopes),
                           &QString::fromStdString);
    return scopes;
}

} // namespace

Glewlwyd::Glewlwyd(const QString& radioId)
{
    const transport::Credentials authority = transport::makeAuthority("Agency", SystemClock().now());
    const transport::Credentials tls = transport::makeServerCredentials(authority, {"127.0.0.1"}, SystemClock().now());
    m_authorityPem = QString::fromStdString(authority.certificatePem);
    writeTestFile(m_folder.filePath("ca.pem"), m_authorityPem.toUtf8());
    writeTestFile(m_folder.filePath("tls.pem"), QByteArray::fromStdString(tls.certificatePem));
    platform::replacePrivateFile(m_folder.filePath("tls.key"), tls.privateKeyPem.reveal());
    writeTestFile(m_folder.filePath("glewlwyd.conf"), QString(R"(
port=%1
bind_address="127.0.0.1"
external_url="%2"
use_secure_connection=true
secure_connection_key_file="tls.key"
secure_connection_pem_file="tls.pem"
user_module_path="/usr/lib/glewlwyd/user"
client_module_path="/usr/lib/glewlwyd/client"
user_auth_scheme_module_path="/usr/lib/glewlwyd/scheme"
plugin_module_path="/usr/lib/glewlwyd/plugin"
database={ type="sqlite3"; path="glewlwyd.db"; };
)")
                                                          .arg(m_port)
                                                          .arg(m_base)
                                                          .toUtf8());
    fillDatabase(radioId);
    m_server.emplace("glewlwyd", QStringList{"-c", "glewlwyd.conf"}, m_folder.path());
    waitUntil("Glewlwyd answers", [this] { return attempt([this] { return call("/api/oidc/jwks"); }).ok(); });
}

// The user and the client take the hash of the packaged administrator, whose password is "password".
void Glewlwyd::fillDatabase(const QString& radioId) const
{
    QString sql = "BEGIN;\n.read /usr/share/dbconfig-common/data/glewlwyd/install/sqlite3\n";
    for (const QString& scope : mcpttScopes()) {
        sql += QString("INSERT OR IGNORE INTO g_scope(gs_name) VALUES('%1'); INSERT INTO g_user_scope(gus_name) "
                       "VALUES('%1');\n")
                   .arg(scope);
    }
    sql +=
        QString(R"sql(
INSERT INTO g_plugin_module_instance(gpmi_module, gpmi_name, gpmi_parameters) VALUES('oidc', 'oidc', '%1');
UPDATE g_user_module_instance
    SET gumi_parameters = json_set(gumi_parameters, '$."data-format".radio_id', json('{"multiple":false,"read":true}'));
INSERT INTO g_user(gu_id, gu_username) VALUES(2, 'crew');
INSERT INTO g_user_password(gu_id, guw_password) SELECT 2, guw_password FROM g_user_password WHERE gu_id = 1;
INSERT INTO g_user_property(gu_id, gup_name, gup_value) VALUES(2, 'radio_id', '%2');
INSERT INTO g_user_scope_user(gu_id, gus_id)
    SELECT 2, gus_id FROM g_user_scope WHERE gus_name NOT IN ('g_admin', 'g_profile');
INSERT INTO g_client(gc_id, gc_client_id, gc_confidential, gc_password)
    SELECT 1, 'radio', 1, guw_password FROM g_user_password WHERE gu_id = 1;
INSERT INTO g_client_property(gc_id, gcp_name, gcp_value)
    VALUES (1, 'authorization_type', 'password'), (1, 'token_endpoint_auth_method', 'client_secret_basic');
COMMIT;
)sql")
            .arg(QString::fromUtf8(QJsonDocument(parametersWithNewKey("rsa")).toJson(QJsonDocument::Compact)), radioId);
    outputOf("sqlite3", {"-bail", "glewlwyd.db", ".read " + writeTestFile(m_folder.filePath("fill.sql"), sql.toUtf8())},
             m_folder.path());
}

QJsonObject Glewlwyd::parametersWithNewKey(const QString& type) const
{
    const bool isRsa = type == "rsa";
    const QString key = outputOf("openssl", {"genpkey", "-algorithm", isRsa ? "RSA" : "EC", "-pkeyopt",
                                             isRsa ? "rsa_keygen_bits:2048" : "ec_paramgen_curve:P-256"});
    return {{"iss", issuer()},
            {"jwt-type", type},
            {"jwt-key-size", "256"},
            {"key", key},
            {"cert", outputOf("openssl", {"pkey", "-pubout", "-in",
                                          writeTestFile(m_folder.filePath("signing.key"), key.toUtf8())})},
            {"access-token-duration", 3600},
            {"allow-non-oidc", true},
            {"auth-type-password-enabled", true},
            {"auth-type-code-enabled", true},
            {"auth-type-token-enabled", false},
            {"auth-type-none-enabled", false},
            {"auth-type-client-enabled", false},
            {"auth-type-refresh-enabled", true},
            {"additional-parameters",
             QJsonArray{QJsonObject{{"user-parameter", "radio_id"}, {"token-parameter", "radio_id"}}}}};
}

QString Glewlwyd::call(const QString& path, const QStringList& options) const
{
    return outputOf("curl",
                    QStringList{"--silent", "--fail", "--noproxy", "*", "--cacert", "ca.pem", "--cookie", "jar",
                                "--cookie-jar", "jar", m_base + path} +
                        options,
                    m_folder.path());
}

std::string Glewlwyd::token(const QString& scope) const
{
    const QString answer = call(
        "/api/oidc/token", {"--user", "radio:password", "--data", "grant_type=password&username=crew&password=password",
                            "--data-urlencode", "scope=" + (scope.isEmpty() ? mcpttScopes().join(u' ') : scope)});
    return QJsonDocument::fromJson(answer.toUtf8())["access_token"].toString().toStdString();
}

void Glewlwyd::rollOver(const QString& type)
{
    const QJsonObject plugin{{"module", "oidc"}, {"name", "oidc"}, {"parameters", parametersWithNewKey(type)}};
    call("/api/auth", {"--json", R"({"username":"admin","password":"password"})"});
    call("/api/mod/plugin/oidc", {"--request", "PUT", "--json", QJsonDocument(plugin).toJson()});
    call("/api/mod/plugin/oidc/reset", {"--request", "PUT"});
}

} // namespace muster::tests
