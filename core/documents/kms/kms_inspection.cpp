#include "documents/kms/kms_inspection.h"

#include "documents/detail/xml_parser.h"
#include "documents/kms/kms_envelope.h"
#include "documents/kms/kms_keys.h"

namespace muster::documents {
namespace {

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
