#pragma once

#include "mikey/key_set.h"

namespace muster::documents {

/// All that one site must know of another. None of it is secret.
struct PartnerCard {
    std::string domain;
    std::string httpsUrl;
    std::string sipUri;
    std::string caPem;
    std::string gmsIdentity;
    mikey::KmsCertificate kms;

    bool operator==(const PartnerCard&) const = default;
};

/// The part of its card that a site may change while it is a partner.
struct CardUpdate {
    std::string caPem;
    mikey::KmsCertificate kms;

    bool operator==(const CardUpdate&) const = default;
};

/// JSON, with the two fields as in a `PartnerFile`.
std::string writeCardUpdate(const CardUpdate& update);
/// Throws `Malformed`, `TooLarge`, or `InvalidKey` for a bad KMS certificate.
CardUpdate readCardUpdate(std::string_view text);

/// An offer to become partners, or the reply to one. Muster's own format: JSON, with octets in hex.
struct PartnerFile {
    static constexpr int format = 1;

    PartnerCard card;
    /// Only in a reply: the SPK, in an I_MESSAGE to the offerer's GMS.
    Bytes spkMessage;

    bool operator==(const PartnerFile&) const = default;
};

std::string writePartnerFile(const PartnerFile& file);
/// Takes UTF-8 or UTF-16 and any line ends. Throws `Malformed`, `TooLarge` or `NewerFormat`.
PartnerFile readPartnerFile(ByteView file);

/// 128 bits over both cards, in either order, as eight groups of four hex digits.
std::string fingerprintOf(const PartnerCard& one, const PartnerCard& other);

} // namespace muster::documents
