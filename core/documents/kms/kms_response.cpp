#include "documents/kms/kms_response.h"

#include "documents/detail/xml_encryption.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_signature.h"
#include "documents/detail/xml_values.h"
#include "documents/kms/kms_elements.h"
#include "model/text.h"

namespace muster::documents {
namespace {

using detail::XmlElement;
using detail::XmlWriter;

constexpr std::string_view interworkingNamespace = "urn:muster:interworking:1.0";

XmlWriter startKmsResponse(const KmsEnvelope& envelope)
{
    return detail::startKmsContent("KmsResponse", "1.0.0", envelope);
}

crypto::SecretBytes finishKmsResponse(XmlWriter& xml, const KmsEnvelope& envelope, const KmsResponseForm& form)
{
    if (form.record) {
        xml.open("InterKMRec").attribute("xmlns", interworkingNamespace);
        detail::writeWrappedKey(xml, writeInterKmRec(*form.record).reveal(), form.keys->forWrapping(envelope.userUri));
        xml.close();
    }
    return detail::finishKmsDocument(xml, "KmsResponse", envelope.userUri, form.keys, form.signedRoot);
}

std::optional<ProtectionKeys> wrappingFor(const KmsEnvelope& envelope, const TransportKeys* keys)
{
    return keys != nullptr ? std::optional(keys->forWrapping(envelope.userUri)) : std::nullopt;
}

XmlElement parseKmsResponse(std::string_view xml)
{
    return detail::parseXml(xml, "The KMS response", detail::largestKmsResponse);
}

std::optional<KmsFailure> kmsFailureIn(const XmlElement& response)
{
    const auto error = response.find("KmsError");
    if (!error) {
        return std::nullopt;
    }
    return KmsFailure{detail::integerIn<int>(error->child("ErrorCode")), error->child("ErrorMsg").value()};
}

XmlElement checkedKmsResponse(std::string_view xml, const KmsEnvelope& request, const TransportKeys* keys)
{
    const XmlElement root = parseKmsResponse(xml);
    XmlElement response = detail::kmsContentOf(root, "KmsResponse");
    if (keys != nullptr) {
        detail::verifySignedElement(root, response, keys->forSigning(request.userUri));
    }
    if (const auto failure = kmsFailureIn(response)) {
        fail(ErrorCode::Refused, QString("The KMS refused with code %1: %2.")
                                     .arg(failure->code)
                                     .arg(quoted(QString::fromStdString(failure->message))));
    }
    const KmsEnvelope answered = detail::readKmsEnvelope(response);
    detail::expectKmsUri(response, request.kmsUri);
    const bool sameUrl = answered.requestUrl == request.requestUrl ||
                         (keys == nullptr && answered.requestUrl == detail::pathOfKmsUrl(request.requestUrl));
    if (!sameUrl || answered.userUri != request.userUri) {
        throw Error(ErrorCode::Replayed, "The KMS response answers another request.");
    }
    detail::expectRecent(response, answered.time, request.time);
    return response;
}

void expectInForce(const XmlElement& element, const std::string& what, Instant now)
{
    if (detail::isTrue(element.find("Revoked"))) {
        throw Error(ErrorCode::RevokedKey, what + " is revoked.");
    }
    if (const auto end = element.find("ValidTo"); end && detail::toInstant(*end, end->value()) < now) {
        throw Error(ErrorCode::Expired, what + " has expired.", "Check this machine's clock.");
    }
}

using detail::XmlElement;

XmlElement parseKmsFile(std::string_view xml, std::string_view subject)
{
    return detail::parseXml(xml, subject, detail::largestKmsResponse);
}

mikey::KmsCertificate certificateInFile(const XmlElement& root)
{
    const bool alone = root.name().ends_with("KmsCertificate");
    return detail::readKmsCertificate(alone ? detail::kmsContentOf(root, "KmsCertificate")
                                            : detail::kmsCertificateIn(detail::kmsContentOf(root, "KmsResponse")));
}

// 1970 did not begin with a period, so a number that is counted from then overlaps two of those counted from 1900.
bool settlePeriodNumber(mikey::KeySet& keySet, const mikey::KmsCertificate& certificate)
{
    const std::uint64_t shifted = keySet.periodNumber + mikey::ntpSecondsIn1970 / certificate.keyPeriod;
    for (const std::uint64_t number : {keySet.periodNumber, shifted, shifted + 1}) {
        if (certificate.uidOf(keySet.uri, number) == keySet.uid) {
            keySet.periodNumber = number;
            return true;
        }
    }
    return false;
}

} // namespace

std::string writeKmsInit(const KmsEnvelope& envelope, const mikey::KmsCertificate& certificate,
                         const KmsResponseForm& form)
{
    XmlWriter xml = startKmsResponse(envelope);
    xml.open("KmsMessage").open("KmsInit").attribute("Version", "1.0.0");
    detail::writeKmsCertificate(xml, certificate);
    return std::string(asText(finishKmsResponse(xml, envelope, form).reveal()));
}

crypto::SecretBytes writeKmsKeyProv(const KmsEnvelope& envelope, const std::vector<mikey::KeySet>& keySets,
                                    const KmsResponseForm& form)
{
    const std::optional<ProtectionKeys> wrapping = wrappingFor(envelope, form.keys);
    XmlWriter xml = startKmsResponse(envelope);
    xml.open("KmsMessage").open("KmsKeyProv").attribute("Version", "1.0.0");
    for (const mikey::KeySet& keySet : keySets) {
        detail::writeKmsKeySet(xml, keySet, envelope.kmsUri, wrapping ? &*wrapping : nullptr);
    }
    return finishKmsResponse(xml, envelope, form);
}

std::string writeKmsError(const KmsEnvelope& envelope, int code, std::string_view message, const KmsResponseForm& form)
{
    XmlWriter xml = startKmsResponse(envelope);
    xml.open("KmsError").element("ErrorCode", std::to_string(code)).element("ErrorMsg", message);
    return std::string(asText(finishKmsResponse(xml, envelope, form).reveal()));
}

mikey::KmsCertificate readKmsInit(std::string_view xml, const KmsEnvelope& request, const TransportKeys* keys)
{
    const XmlElement certificate = detail::kmsCertificateIn(checkedKmsResponse(xml, request, keys));
    detail::expectKmsUri(certificate, request.kmsUri);
    expectInForce(certificate, "The KMS certificate", request.time);
    if (const auto start = certificate.find("ValidFrom");
        start && detail::toInstant(*start, start->value()) > request.time + kmsTimeTolerance) {
        throw Error(ErrorCode::Expired, "The KMS certificate is not valid yet.", "Check this machine's clock.");
    }
    return detail::readKmsCertificate(certificate);
}

std::vector<mikey::KeySet> readKmsKeyProv(std::string_view xml, const KmsEnvelope& request,
                                          const mikey::KmsCertificate& certificate, const TransportKeys* keys)
{
    const std::optional<ProtectionKeys> wrapping = wrappingFor(request, keys);
    std::vector<mikey::KeySet> keySets;
    for (const XmlElement& element : detail::kmsKeySetsIn(checkedKmsResponse(xml, request, keys))) {
        detail::expectKmsUri(element, certificate.uri);
        // It may start in the future: the next period's keys are fetched ahead.
        expectInForce(element, "The key set", request.time);
        keySets.push_back(detail::readKmsKeySet(element, wrapping ? &*wrapping : nullptr));
        mikey::checkUid(keySets.back(), certificate);
    }
    return keySets;
}

std::optional<InterKmRec> readKmsInterKmRec(std::string_view xml, const KmsEnvelope& request, const TransportKeys& keys)
{
    const ProtectionKeys wrapping = keys.forWrapping(request.userUri);
    for (const XmlElement& message : checkedKmsResponse(xml, request, &keys).child("KmsMessage").children()) {
        if (const auto record = message.find(interworkingNamespace, "InterKMRec")) {
            return readInterKmRec(detail::unwrapKeyIn(*record, &wrapping).reveal());
        }
    }
    return std::nullopt;
}

std::optional<KmsFailure> readKmsError(std::string_view body)
{
    try {
        return kmsFailureIn(detail::kmsContentOf(parseKmsResponse(body), "KmsResponse"));
    } catch (const Error&) {
        return std::nullopt;
    }
}

InspectedKms inspectKmsResponses(std::string_view init, std::string_view keyProv)
{
    const XmlElement initRoot = parseKmsFile(init, "The certificate file");
    const XmlElement response = detail::kmsContentOf(parseKmsFile(keyProv, "The key set file"), "KmsResponse");
    InspectedKms asWritten{.certificate = certificateInFile(initRoot)};
    for (const XmlElement& element : detail::kmsKeySetsIn(response)) {
        asWritten.keySets.push_back(detail::readKmsKeySet(element, nullptr));
    }

    std::vector<std::string> kmsUris{asWritten.certificate.uri};
    for (const XmlElement& envelope : {initRoot.find("KmsResponse").value_or(initRoot), response}) {
        if (const auto uri = envelope.find("KmsUri")) {
            kmsUris.push_back(uri->value());
        }
    }
    for (const std::string& uri : kmsUris) {
        InspectedKms kms = asWritten;
        kms.certificate.uri = uri;
        if (std::ranges::all_of(kms.keySets,
                                [&](mikey::KeySet& set) { return settlePeriodNumber(set, kms.certificate); })) {
            return kms;
        }
    }
    throw Error(ErrorCode::InvalidKey, "A key set's UID is not that of its URI and key period under this KMS.",
                "Check that both files come from the same KMS.");
}

} // namespace muster::documents
