#include "client/kms_client.h"

#include "base/attempt.h"
#include "documents/common/service_names.h"
#include "documents/kms/kms_response.h"

namespace muster::client {
namespace {

const std::string& bodyOfKmsSuccess(const transport::HttpResponse& response, const std::string& kmsUrl)
{
    if (!response.isSuccess()) {
        throw Error(ErrorCode::Refused,
                    "The KMS at " + kmsUrl + " refused with " + describeRefusal(response).toStdString() + '.',
                    "If this lasts, check that the two machines' clocks agree.");
    }
    return response.body;
}

// RFC 3986 lets both characters stand in a path as they are.
std::string withUriUnescaped(const std::string& target)
{
    return QByteArray::fromStdString(target).replace("%3A", ":").replace("%40", "@").toStdString();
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
void KmsClient::ask(const std::string& target, const std::string& userUri, Read read,
                    std::function<void(const Outcome<Value>&)> done)
{
    documents::KmsEnvelope envelope{userUri, m_kmsUri, m_clock.now(), m_baseUrl + target};
    transport::HttpRequest request{.method = "POST",
                                   .target = target,
                                   .headers = {{"Content-Type", std::string(documents::media::kms)}},
                                   .body = documents::writeKmsRequest(envelope, keysOrNull())};
    m_tokens.send(std::move(request), [this, target, envelope, read = std::move(read), done = std::move(done)](
                                          const Outcome<transport::HttpResponse>& response) mutable {
        // VectorCore compares ClientReqUrl with the path after decoding only the path.
        if (const std::string plain = withUriUnescaped(target);
            response.ok() && response.value().status == 400 && plain != target) {
            ask(plain, envelope.userUri, std::move(read), std::move(done));
            return;
        }
        envelope.time = m_clock.now();
        done(attempt([&] { return read(bodyOfKmsSuccess(response.value(), m_baseUrl), envelope); }));
    });
}

void KmsClient::fetchCertificate(const std::string& userUri, std::function<void(const Outcome<Init>&)> done)
{
    const auto read = [this](const std::string& body, const documents::KmsEnvelope& envelope) {
        return Init{documents::readKmsInit(body, envelope, keysOrNull()),
                    m_keys ? documents::readKmsInterKmRec(body, envelope, *m_keys) : std::nullopt};
    };
    ask(documents::writeKmsPath({.kind = documents::KmsPath::Kind::Init}), userUri, read, std::move(done));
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
    ask(documents::writeKmsPath(
            {documents::KmsPath::Kind::KeyProv, userUri, certificate.periods().startOf(periodNumber)}),
        userUri, read, std::move(done));
}

} // namespace muster::client
