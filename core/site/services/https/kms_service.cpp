#include "site/services/https/kms_service.h"

#include "api/https/http_codec.h"
#include "documents/common/dialects.h"
#include "documents/kms/kms_response.h"
#include "site/rules/users/enrolment.h"
#include "site/rules/users/interkm_records.h"

namespace muster::site {
namespace {

transport::HttpResponse kmsResponse(int status, std::string_view xml)
{
    return {status,
            {{"Content-Type", std::string(documents::media::kms)}, {"Cache-Control", "no-store"}},
            std::string(xml)};
}

transport::HttpResponse kmsRefusal(const documents::KmsEnvelope& envelope, const Error& error)
{
    const int status = api::httpStatusOf(error.code());
    return kmsResponse(status, documents::writeKmsError(envelope, status, error.what()));
}

std::vector<std::string> idsWithKmsScope(const Bearer& bearer)
{
    std::vector<std::string> ids;
    for (const Service service : allServices) {
        const std::string id = bearer.user.idFor(service).utf8();
        if (bearer.token.allows(service, documents::Function::Kms) && std::ranges::find(ids, id) == ids.end()) {
            ids.push_back(id);
        }
    }
    if (ids.empty()) {
        throw Error(ErrorCode::InsufficientScope, "The token has no scope for key management.");
    }
    return ids;
}

// A radio that was not enrolled here shares no TrK with this KMS. One that signs can unwrap, whatever its dialect.
std::optional<documents::TransportKeys> transportKeysFor(const Ledger& ledger, const Bearer& bearer,
                                                         std::string_view body)
{
    if (bearer.radio == nullptr ||
        (!documents::rulesOf(bearer.user.dialect).usesTransportKeys && !documents::isSignedKmsRequest(body))) {
        return std::nullopt;
    }
    return credentialsOf(ledger, bearer.radio->number).transportKeys;
}

// It goes only under a TrK.
std::optional<documents::InterKmRec> recordFor(Ledger& ledger, const Bearer& bearer,
                                               const std::optional<documents::TransportKeys>& keys)
{
    return keys ? handOutRecord(ledger, *bearer.radio) : std::nullopt;
}

// Some clients compare it with the URL that they used, which may have any of the site's names in it.
std::string urlAsReceived(const Ledger& ledger, const transport::HttpRequest& request)
{
    const std::string host = request.headers.value("Host");
    return (host.empty() ? ledger.httpsUrl() : "https://" + host) + request.target;
}

std::string requireOwnId(const Bearer& bearer, const std::string& uri)
{
    std::string id = UserId::parse(QString::fromStdString(uri)).utf8();
    if (const std::vector<std::string> own = idsWithKmsScope(bearer); std::ranges::find(own, id) == own.end()) {
        throw Error(ErrorCode::Forbidden, "The token is not for " + id + '.', "Ask only for your own keys.");
    }
    return id;
}

} // namespace

void KmsService::serve(const transport::HttpRequest& request, const transport::HttpResponder& respond)
{
    const Bearer bearer = m_tokens.bearerOf(request);
    documents::KmsEnvelope envelope{idsWithKmsScope(bearer).front(), m_kms.certificate().uri, m_ledger.now(),
                                    urlAsReceived(m_ledger, request)};
    try {
        if (request.method != "POST") {
            throw Error(ErrorCode::WrongCall, "The KMS takes only POST.");
        }
        const documents::KmsPath path = documents::readKmsPath(request.target);
        if (m_kms.isOutside()) {
            throw Error(ErrorCode::NotFound, "Keys for this domain come from the KMS " + envelope.kmsUri + '.');
        }
        const std::optional<documents::TransportKeys> keys = transportKeysFor(m_ledger, bearer, request.body);
        const std::optional<documents::KmsEnvelope> asked = documents::readKmsRequest(
            request.body, {envelope.kmsUri, request.target, envelope.time, keys ? &*keys : nullptr});
        const bool signedRoot = asked.has_value();
        // A bare request may leave these empty, and its sender would not survive an empty element in the answer.
        if (asked && (keys || !asked->userUri.empty())) {
            envelope.userUri = requireOwnId(bearer, asked->userUri);
        }
        if (asked && !asked->requestUrl.empty()) {
            envelope.requestUrl = asked->requestUrl;
        }
        if (path.kind == documents::KmsPath::Kind::Init) {
            respond(kmsResponse(200, documents::writeKmsInit(
                                         envelope, m_kms.certificate(),
                                         {keys ? &*keys : nullptr, signedRoot, recordFor(m_ledger, bearer, keys)})));
        } else {
            provision(bearer, path, envelope, keys, signedRoot, respond);
        }
    } catch (const Error& error) {
        respond(kmsRefusal(envelope, error));
    }
}

void KmsService::provision(const Bearer& bearer, const documents::KmsPath& path, const documents::KmsEnvelope& envelope,
                           const std::optional<documents::TransportKeys>& keys, bool signedRoot,
                           const transport::HttpResponder& respond)
{
    std::vector<std::string> ids =
        path.userUri.empty() ? idsWithKmsScope(bearer) : std::vector{requireOwnId(bearer, path.userUri)};
    if (ids.size() > 1 && !documents::rulesOf(bearer.user.dialect).takesSeveralKeySets) {
        ids = {envelope.userUri};
    }
    const mikey::KmsCertificate& certificate = m_kms.certificate();
    const std::uint64_t period = certificate.periodAt(path.time.value_or(envelope.time));
    if (period < certificate.periodAt(envelope.time - documents::kmsTimeTolerance) ||
        period > certificate.periodAt(envelope.time) + 1) {
        throw Error(ErrorCode::Forbidden, "The KMS issues keys only for this period and the next.",
                    "Check the radio's clock.");
    }

    m_workers.run(
        [ids, period, envelope, keys, signedRoot, certificate, record = recordFor(m_ledger, bearer, keys),
         masterKeys = m_kms.secrets(), uidForm = documents::rulesOf(bearer.user.dialect).style.uidForm,
         &random = m_ledger.random()] {
            std::vector<mikey::KeySet> keySets;
            keySets.reserve(ids.size());
            for (const std::string& id : ids) {
                keySets.push_back(mikey::issueKeySet(masterKeys, certificate, id, period, random, uidForm));
            }
            return kmsResponse(
                200, asText(documents::writeKmsKeyProv(envelope, keySets, {keys ? &*keys : nullptr, signedRoot, record})
                                .reveal()));
        },
        [envelope, respond](const Outcome<transport::HttpResponse>& response) {
            respond(response.ok() ? response.value() : kmsRefusal(envelope, response.error()));
        });
}

} // namespace muster::site
