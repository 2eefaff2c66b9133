#include "documents/files/partner_file.h"

#include "crypto/hash.h"
#include "documents/json/json_parts.h"

namespace muster::documents {
namespace {

constexpr std::size_t largestPartnerFile = std::size_t{1} << 20;
constexpr std::size_t largestCardUpdate = std::size_t{1} << 17;
constexpr std::string_view partnerFormatField = "muster_partner";

crypto::Digest digestOfCard(const PartnerCard& card)
{
    Bytes fields;
    for (const std::string& text :
         {card.domain, card.httpsUrl, card.sipUri, pemFrom(pemLines(card.caPem)), card.gmsIdentity, card.kms.uri,
          std::to_string(card.kms.keyPeriod), std::to_string(card.kms.keyOffset), toHex(card.kms.pubEncKey.bytes()),
          toHex(card.kms.pubAuthKey.bytes())}) {
        appendInteger(fields, text.size(), 4);
        append(fields, asBytes(text));
    }
    return crypto::sha256(fields);
}

} // namespace

std::string writeCardUpdate(const CardUpdate& update)
{
    SecretJson json;
    json.setObject("kms", certificateJson(update.kms)).setTexts("ca", pemLines(update.caPem));
    return std::string(asText(json.write().reveal()));
}

// It goes into the partner's stored card, which must stay small enough to be read.
CardUpdate readCardUpdate(std::string_view text)
{
    if (text.size() > largestCardUpdate) {
        throw Error(ErrorCode::TooLarge, "The partner's card is too large.");
    }
    const auto json = SecretJson::parse(asBytes(text), "The partner's card");
    return {pemFrom(json.texts("ca")), certificateFrom(json.object("kms"))};
}

std::string writePartnerFile(const PartnerFile& file)
{
    const PartnerCard& card = file.card;
    SecretJson json;
    json.setInteger(partnerFormatField, PartnerFile::format)
        .setText("domain", card.domain)
        .setText("https_url", card.httpsUrl)
        .setText("sip_uri", card.sipUri)
        .setText("gms_identity", card.gmsIdentity)
        .setObject("kms", certificateJson(card.kms))
        .setTexts("ca", pemLines(card.caPem));
    if (!file.spkMessage.empty()) {
        json.setOctets("spk_message", file.spkMessage);
    }
    return std::string(asText(json.write().reveal()));
}

PartnerFile readPartnerFile(ByteView file)
{
    const std::string hint = "Use the offer or reply that the other site made, or ask for it again.";
    if (file.size() > largestPartnerFile) {
        throw Error(ErrorCode::TooLarge, "The file is too large to be a partner's offer or reply.", hint);
    }
    try {
        const auto json = SecretJson::parse(file, "The partner's file");
        if (!json.has(partnerFormatField)) {
            throw Error(ErrorCode::Malformed, "The file is not a partner's offer or reply.");
        }
        if (json.integer(partnerFormatField) <= PartnerFile::format) {
            return {PartnerCard{json.text("domain"), json.text("https_url"), json.text("sip_uri"),
                                pemFrom(json.texts("ca")), json.text("gms_identity"),
                                certificateFrom(json.object("kms"))},
                    json.has("spk_message") ? copyOf(json.octets("spk_message").reveal()) : Bytes()};
        }
    } catch (const Error& error) {
        throw Error(ErrorCode::Malformed, error.cause(), hint);
    }
    throw Error(ErrorCode::NewerFormat, "The partner's file was made by a newer version of Muster.",
                "Update Muster on this site.");
}

std::string fingerprintOf(const PartnerCard& one, const PartnerCard& other)
{
    constexpr std::size_t shownOctets = 16;
    std::array digests{digestOfCard(one), digestOfCard(other)};
    std::ranges::sort(digests);
    const crypto::Digest both = crypto::sha256({digests[0], digests[1]});
    std::string text;
    for (std::size_t at = 0; at < shownOctets; at += 2) {
        text += (at == 0 ? "" : " ") + toHex(ByteView(both).subspan(at, 2));
    }
    return text;
}

} // namespace muster::documents
