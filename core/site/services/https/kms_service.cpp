#include "site/services/https/kms_service.h"

#include "api/https/http_codec.h"
#include "documents/common/dialects.h"
#include "documents/kms/kms_response.h"
#include "site/rules/users/enrolment.h"
#include "site/rules/users/interkm_records.h"
#include "site/rules/users/signed_in_radios.h"
#include "site/rules/users/start_ups.h"
#include "site/rules/users/user_secrets.h"
#include "site/rules/users/user_sign_ins.h"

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
        throw Error(ErrorCode::InsufficientScope, "The token has no scope for key management.",
                    "Have the radio ask for the scope " + documents::scopeOf(Service::Mcptt, documents::Function::Kms) +
                        '.');
    }
    return ids;
}

// A radio that signs can unwrap, whatever its dialect.
std::optional<documents::TransportKeys> transportKeysFor(const Ledger& ledger, const Bearer& bearer,
                                                         std::string_view body)
{
    if (!documents::rulesOf(bearer.user.dialect).usesTransportKeys && !documents::isSignedKmsRequest(body)) {
        return std::nullopt;
    }
    return bearer.radio != nullptr ? credentialsOf(ledger, bearer.radio->number).transportKeys
                                   : transportKeysOf(ledger, bearer.user);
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

/// One request, as far as it has been read.
struct KmsService::Exchange {
    Bearer bearer;
    /// Empty for a handset that has yet to name itself.
    QString clientId;
    /// Of the answer.
    documents::KmsEnvelope envelope;
    std::optional<documents::TransportKeys> keys;
    bool isSigned = false;
    bool signedRoot = false;
};

void KmsService::serve(const transport::HttpRequest& request, const transport::HttpResponder& respond)
{
    const Outcome<Bearer> bearer = attempt([&] { return m_tokens.bearerOf(request); });
    if (!bearer.ok()) {
        m_tokens.noteRefusedToken(request, StartUpStep::IdentityKeys, bearer.error());
    }
    Exchange exchange{bearer.value()};
    exchange.clientId = exchange.bearer.radio != nullptr ? exchange.bearer.radio->clientId
                                                         : deviceOfSignIn(m_ledger.state(), exchange.bearer.signIn);
    try {
        // Some clients compare the URL with the one that they used, which may have any of the site's names in it.
        exchange.envelope = {idsWithKmsScope(exchange.bearer).front(), m_kms.certificate().uri, m_ledger.now(),
                             siteUrlIn(m_ledger, request) + request.target};
        answer(exchange, request, respond);
    } catch (const Error& error) {
        noteRefused(exchange, error);
        if (error.code() == ErrorCode::InsufficientScope) {
            throw;
        }
        respond(kmsRefusal(exchange.envelope, error));
    }
}

void KmsService::answer(Exchange& exchange, const transport::HttpRequest& request,
                        const transport::HttpResponder& respond)
{
    documents::KmsEnvelope& envelope = exchange.envelope;
    if (request.method != "POST") {
        throw Error(ErrorCode::WrongCall, "The KMS takes only POST.");
    }
    const documents::KmsPath path = documents::readKmsPath(request.target);
    if (m_kms.isOutside()) {
        throw Error(ErrorCode::NotFound, "Keys for this domain come from the KMS " + envelope.kmsUri + '.',
                    "Give the radio the address of that KMS.");
    }
    exchange.isSigned = documents::isSignedKmsRequest(request.body);
    exchange.keys = transportKeysFor(m_ledger, exchange.bearer, request.body);
    const documents::TransportKeys* keys = exchange.keys ? &*exchange.keys : nullptr;
    if (const std::optional<documents::KmsEnvelope> asked =
            documents::readKmsRequest(request.body, {envelope.kmsUri, request.target, envelope.time, keys})) {
        exchange.signedRoot = true;
        if (exchange.clientId.isEmpty()) {
            exchange.clientId = QString::fromStdString(asked->clientId);
        }
        // A bare request may leave these empty, and its sender would not survive an empty element in the answer.
        if (keys != nullptr || !asked->userUri.empty()) {
            envelope.userUri = requireOwnId(exchange.bearer, asked->userUri);
        }
        if (!asked->requestUrl.empty()) {
            envelope.requestUrl = asked->requestUrl;
        }
    }
    if (path.kind == documents::KmsPath::Kind::Init) {
        respond(kmsResponse(200, documents::writeKmsInit(envelope, m_kms.certificate(),
                                                         {keys, exchange.signedRoot, recordFor(exchange)})));
    } else {
        provision(exchange, path, respond);
        noteStep(m_ledger, exchange.bearer.user.id, exchange.clientId, StartUpStep::IdentityKeys);
    }
}

// An InterKMRec is sent only under a TrK, and only to a client that is on record.
std::optional<documents::InterKmRec> KmsService::recordFor(const Exchange& exchange)
{
    const Bearer& bearer = exchange.bearer;
    if (!exchange.keys || m_ledger.state().interworkingRecordsOf(bearer.user.id).isEmpty()) {
        return std::nullopt;
    }
    if (bearer.radio != nullptr) {
        return handOutRecord(m_ledger, *bearer.radio);
    }
    // A handset that may not come in yet still needs its identity keys to ask.
    const auto radio =
        attempt([&] { return &admitOutsideRadio(m_ledger, bearer.user, exchange.clientId, bearer.credential); });
    return radio.ok() ? handOutRecord(m_ledger, *radio.value()) : std::nullopt;
}

void KmsService::noteRefused(const Exchange& exchange, const Error& error)
{
    const bool isEnrolled = exchange.bearer.radio != nullptr;
    std::string cause = error.cause();
    std::string remedy = error.hint().empty() ? "Check the radio's settings for the KMS." : error.hint();
    std::optional<Dialect> dialect;
    if (exchange.keys && !exchange.isSigned) {
        dialect = Dialect::Streamwide;
        cause = "The request to the KMS was not signed.";
        remedy = std::string("If the radio cannot sign, set the user's dialect to streamwide") +
                 (isEnrolled ? "." : ", or remove the user's transport keys. Otherwise load those into it.");
    } else if (error.code() == ErrorCode::BadSignature) {
        remedy = isEnrolled ? "Load the radio's enrolment file again." : "Load the user's transport keys into it.";
    }
    noteRefusal(m_ledger, exchange.bearer.user.id, exchange.clientId, StartUpStep::IdentityKeys,
                {error.code(), cause, remedy}, dialect);
}

void KmsService::provision(const Exchange& exchange, const documents::KmsPath& path,
                           const transport::HttpResponder& respond)
{
    const Bearer& bearer = exchange.bearer;
    const documents::KmsEnvelope& envelope = exchange.envelope;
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
        [ids, period, envelope, keys = exchange.keys, signedRoot = exchange.signedRoot, certificate,
         record = recordFor(exchange), masterKeys = m_kms.secrets(),
         uidForm = documents::rulesOf(bearer.user.dialect).style.uidForm, &random = m_ledger.random()] {
            std::vector<mikey::KeySet> keySets;
            keySets.reserve(ids.size());
            for (const std::string& id : ids) {
                keySets.push_back(mikey::issueKeySet(masterKeys, certificate, id, period, random, uidForm));
            }
            return kmsResponse(
                200, asText(documents::writeKmsKeyProv(envelope, keySets, {keys ? &*keys : nullptr, signedRoot, record})
                                .reveal()));
        },
        [this, envelope, respond,
         edition = KeysEdition::of(m_ledger)](const Outcome<transport::HttpResponse>& response) {
            if (edition != KeysEdition::of(m_ledger)) {
                respond(kmsRefusal(envelope, {ErrorCode::Conflict, "The KMS has just had new master secrets.",
                                              "Fetch its certificate again."}));
            } else {
                respond(response.ok() ? response.value() : kmsRefusal(envelope, response.error()));
            }
        });
}

} // namespace muster::site
