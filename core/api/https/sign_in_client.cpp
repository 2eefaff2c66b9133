#include "api/https/sign_in_client.h"

#include "api/requests/operator_requests.h"
#include "platform/files.h"
#include "transport/tls_settings.h"
#include "transport/url.h"

#include <QRegularExpression>

namespace muster::api {
namespace {

constexpr std::chrono::seconds patienceForSignIn{20};
constexpr std::chrono::seconds patienceForSignOut{2};

QString urlOfAddress(const QString& address)
{
    static const QRegularExpression endsInPort(":[0-9]+/?$");
    QString url = address.trimmed();
    if (!url.contains("://")) {
        url = "https://" + url + (url.contains(endsInPort) ? "" : ":8443");
    }
    const auto parsed = attempt([&] { return transport::Url::parse(url.toStdString()); });
    if (!parsed.ok() || parsed.value().scheme != "https") {
        fail(ErrorCode::InvalidValue, QString("%1 is not the address of a site.").arg(quoted(address)),
             "Write it like https://muster.example.org:8443.");
    }
    return url;
}

std::string authorityIn(const QString& caFile)
{
    constexpr std::size_t largest = 1 << 20;
    std::string pem(asText(platform::readFile(caFile, largest)));
    if (!attempt([&] { return transport::Trust(pem); }).ok()) {
        fail(ErrorCode::Malformed, QString("%1 holds no certificate.").arg(caFile),
             "Choose a copy of ca.pem from the site's folder.");
    }
    return pem;
}

HttpsClient::Target targetOf(const SignInDetails& details)
{
    QStringList urls;
    std::ranges::transform(details.address.split(u','), std::back_inserter(urls), urlOfAddress);
    return {.url = urls.first(),
            .caPem = authorityIn(details.caFile),
            .operatorName = details.name,
            .nodes = std::make_shared<NodeAddresses>(urls)};
}

Answer signInAt(const HttpsClient::Target& target, const QString& caFile, ByteView password)
{
    const Call call{.name = OperatorSignIn::routeName,
                    .arguments = toJson(OperatorSignIn{target.operatorName}).toObject(),
                    .files = {PrivateFile(passwordFile, password)}};
    try {
        return HttpsClient::exchange(target, call, patienceForSignIn);
    } catch (const Error& error) {
        const QString cause = QString::fromStdString(error.cause());
        if (error.code() == ErrorCode::Unreachable || error.code() == ErrorCode::TimedOut) {
            fail(error.code(), QString("No site answers at %1. %2").arg(target.nodes->urls().join(" or "), cause),
                 "Check the address, that the site runs, and that it listens for other machines.");
        }
        if (error.code() == ErrorCode::WrongSigner) {
            fail(error.code(), cause + " Your password was not sent.",
                 QString("Check that %1 is this site's CA file, and that the address is the one in its settings.")
                     .arg(caFile));
        }
        throw;
    }
}

} // namespace

SignInClient::SignInClient(const SignInDetails& details, ByteView password)
    : m_caFile(details.caFile), m_target(targetOf(details))
{
    renew(password);
}

SignInClient::~SignInClient()
{
    // If this fails, the sign-in expires.
    attempt([this] { return HttpsClient::exchange(m_target, {OperatorSignOut::route.name}, patienceForSignOut); });
}

void SignInClient::renew(ByteView password)
{
    const Answer answer = signInAt(target(), m_caFile, password);
    const PrivateFile* token = fileNamed(answer.files, tokenFile);
    if (token == nullptr) {
        fail(ErrorCode::Malformed, "The answer to the sign-in has no token.", "Check that this is a Muster site.");
    }
    Identity identity;
    fromJson(answer.json, identity);
    const std::lock_guard lock(m_mutex);
    m_target.token = *token;
    m_target.operatorName = identity.name;
}

std::unique_ptr<Client> SignInClient::connect() const
{
    return std::make_unique<HttpsClient>(target());
}

HttpsClient::Target SignInClient::target() const
{
    const std::lock_guard lock(m_mutex);
    return m_target;
}

} // namespace muster::api
