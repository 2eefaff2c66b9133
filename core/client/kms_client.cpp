#include "client/kms_client.h"

#include "base/attempt.h"
#include "documents/common/service_names.h"
#include "documents/kms/kms_response.h"

namespace muster::client {
namespace {

const std::string& bodyOfKmsSuccess(const transport::HttpResponse& response)
{
    if (response.isSuccess()) {
        return response.body;
    }
    const std::optional<documents::KmsFailure> failure = documents::readKmsError(response.body);
    const QString detail = failure ? ": " + quoted(QString::fromStdString(failure->message)) : QString();
    fail(ErrorCode::Refused, QString("The KMS refused with status %1%2.").arg(response.status).arg(detail),
         "If this lasts, check that this machine's clock agrees with the site's.");
}

} // namespace

KmsClient::KmsClient(TokenSource& tokens, const Clock& clock, std::string baseUrl, std::string kmsUri,
                     const std::optional<documents::TransportKeys>& keys)
    : m_tokens(tokens), m_clock(clock), m_baseUrl(std::move(baseUrl)), m_kmsUri(std::move(kmsUri)), m_keys(keys)
{
    if (m_baseUrl.ends_with('/')) {
        m_baseUrl.pop_back();
    }
}

template <typename Value, typename Read>
void KmsClient::ask(const documents::KmsPath& path, const std::string& userUri, Read read,
                    std::function<void(const Outcome<Value>&)> done)
{
    const std::string target = documents::writeKmsPath(path);
    documents::KmsEnvelope envelope{userUri, m_kmsUri, m_clock.now(), m_baseUrl + target};
    transport::HttpRequest request{.method = "POST",
                                   .target = target,
                                   .headers = {{"Content-Type", std::string(documents::media::kms)}},
                                   .body = documents::writeKmsRequest(envelope, keysOrNull())};
    m_tokens.send(std::move(request), [this, envelope, read = std::move(read), done = std::move(done)](
                                          const Outcome<transport::HttpResponse>& response) mutable {
        envelope.time = m_clock.now();
        done(attempt([&] { return read(bodyOfKmsSuccess(response.value()), envelope); }));
    });
}

void KmsClient::fetchCertificate(const std::string& userUri, std::function<void(const Outcome<Init>&)> done)
{
    const auto read = [this](const std::string& body, const documents::KmsEnvelope& envelope) {
        return Init{documents::readKmsInit(body, envelope, keysOrNull()),
                    m_keys ? documents::readKmsInterKmRec(body, envelope, *m_keys) : std::nullopt};
    };
    ask({.kind = documents::KmsPath::Kind::Init}, userUri, read, std::move(done));
}

void KmsClient::fetchKeySet(const mikey::KmsCertificate& certificate, const std::string& userUri,
                            std::uint64_t periodNumber, std::function<void(const Outcome<mikey::KeySet>&)> done)
{
    const auto read = [this, certificate, periodNumber](const std::string& body,
                                                        const documents::KmsEnvelope& envelope) {
        for (const mikey::KeySet& keySet : documents::readKmsKeyProv(body, envelope, certificate, keysOrNull())) {
            if (keySet.uri == envelope.userUri && keySet.periodNumber == periodNumber) {
                mikey::checkKeySet(keySet, certificate);
                return keySet;
            }
        }
        throw Error(ErrorCode::NoKey, "The KMS gave no key set for " + envelope.userUri + " in the period asked for.");
    };
    ask({documents::KmsPath::Kind::KeyProv, userUri, certificate.periods().startOf(periodNumber)}, userUri, read,
        std::move(done));
}

} // namespace muster::client
