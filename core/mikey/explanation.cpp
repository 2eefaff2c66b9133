#include "mikey/explanation.h"

#include "base/byte_reader.h"
#include "crypto/sakke.h"
#include "mikey/i_message.h"
#include "mikey/protected_payload.h"
#include "mikey/uid.h"

namespace muster::mikey {
namespace {

using Meanings = std::initializer_list<std::pair<unsigned, std::string_view>>;

std::string_view meaningOf(std::uint64_t value, Meanings meanings)
{
    const auto* found = std::ranges::find(meanings, value, &Meanings::value_type::first);
    return found == meanings.end() ? std::string_view() : found->second;
}

std::string withMeaning(std::string value, std::string_view meaning)
{
    return meaning.empty() ? std::move(value) : value + " (" + std::string(meaning) + ')';
}

/// Walks the octets of a message that has parsed, noting each field as it passes.
class Explainer {
public:
    explicit Explainer(ByteView message) : m_reader(message, "The MIKEY message") {}

    std::vector<ExplainedField> explain(const IMessage& message)
    {
        m_payload = "HDR";
        header(message.header, message.extension(ExtensionType::VendorId) != nullptr);
        for (const Payload& payload : message.payloads) {
            m_payload = payloadName(payload);
            nextPayload();
            std::visit([this](const auto& content) { body(content); }, payload);
        }
        m_payload = "SIGN";
        note("type and length", 2, "2 (ECCSI), 129");
        octets("r", 32);
        octets("s", 32);
        octets("PVT", m_reader.remaining());
        return std::move(m_fields);
    }

private:
    ByteView peek(std::size_t length) const { return ByteReader(m_reader).take(length); }

    void note(std::string field, std::size_t length, std::string value)
    {
        if (length > 0) {
            m_fields.push_back({m_reader.offset(), length, m_payload, std::move(field), std::move(value)});
            m_reader.take(length);
        }
    }

    void octets(std::string field, std::size_t length) { note(std::move(field), length, toHex(peek(length))); }

    std::size_t number(std::string field, std::size_t length, Meanings meanings = {})
    {
        const std::uint64_t value = ByteReader(m_reader).integer(length);
        note(std::move(field), length, withMeaning(std::to_string(value), meaningOf(value, meanings)));
        return value;
    }

    void nextPayload()
    {
        number("next payload", 1,
               {{4, "SIGN"}, {5, "T"}, {10, "SP"}, {11, "RAND"}, {14, "IDR"}, {21, "EXT"}, {26, "SAKKE"}});
    }

    // The draft format gives the purpose tags other meanings, and only its encrypted part says whether they apply.
    void header(const CommonHeader& header, bool mayBeDraft)
    {
        number("version", 1);
        number("data type", 1, {{26, "SAKKE"}});
        nextPayload();
        note("V and PRF", 1, header.wantsVerification ? "1, 1 (HMAC-SHA-256)" : "0, 1 (HMAC-SHA-256)");
        const Meanings purposes{{0, "GUK-ID"},  {1, "PCK-ID"},   {2, "CSK-ID"},  {3, "SPK-ID"},
                                {4, "MKFC-ID"}, {5, "MSCCK-ID"}, {6, "MuSiK-ID"}};
        note("CSB ID", 4, withMeaning(header.csbId.toHex(), mayBeDraft ? "" : meaningOf(header.csbId.tag(), purposes)));
        number("crypto sessions", 1);
        number("map type", 1, {{0, "SRTP-ID"}, {1, "empty"}, {2, "GENERIC-ID"}});
        for (int entry = 0; entry < header.sessionCount; ++entry) {
            mapEntry(header.mapType);
        }
    }

    void mapEntry(MapType type)
    {
        if (type == MapType::SrtpId) {
            number("policy number", 1);
            octets("SSRC", 4);
            number("ROC", 4);
            return;
        }
        number("CS-ID", 1);
        number("protocol", 1, {{0, "SRTP"}});
        const unsigned flagAndCount = peek(1)[0];
        note("S and policy count", 1, std::to_string(flagAndCount >> 7) + ", " + std::to_string(flagAndCount & 0x7f));
        octets("policy numbers", flagAndCount & 0x7f);
        octets("session data", number("session data length", 2));
        octets("SPI", number("SPI length", 1));
    }

    void body(const TimestampPayload& payload)
    {
        number("type", 1, {{0, "NTP-UTC"}});
        note("time", 8, utcText(fromNtpTimestamp(payload.ntpUtc)));
    }

    void body(const RandPayload& /*payload*/) { octets("RAND", number("length", 1)); }

    void body(const IdentityPayload& payload)
    {
        number("role", 1,
               {{1, "initiator"},
                {2, "responder"},
                {6, "initiator's KMS"},
                {7, "responder's KMS"},
                {8, "hidden initiator"},
                {9, "hidden responder"}});
        number("type", 1, {{1, "URI"}});
        const std::size_t length = number("length", 2);
        if (payload.role == IdentityRole::InitiatorUid || payload.role == IdentityRole::ResponderUid) {
            octets("UID", length);
        } else {
            note("URI", length, printableText(payload.identity));
        }
    }

    void body(const PolicyPayload& /*payload*/)
    {
        const Meanings names{{0, "encryption algorithm"},
                             {1, "encryption key length"},
                             {2, "authentication algorithm"},
                             {4, "salt length"},
                             {5, "PRF"},
                             {6, "key derivation rate"},
                             {13, "ROC transmission rate"},
                             {18, "SRTP tag length"},
                             {19, "SRTCP tag length"},
                             {20, "AEAD tag length"}};
        number("policy number", 1);
        number("protocol", 1, {{0, "SRTP"}});
        // The parser does not look inside a policy, so its end may not be a whole parameter.
        std::size_t left = number("length", 2);
        while (left >= 2 && std::size_t{2} + peek(2)[1] <= left) {
            const ByteView parameter = peek(2 + peek(2)[1]);
            note(withMeaning("parameter " + std::to_string(parameter[0]), meaningOf(parameter[0], names)),
                 parameter.size(), parameter.size() == 3 ? std::to_string(parameter[2]) : toHex(parameter.subspan(2)));
            left -= parameter.size();
        }
        octets("stray octets", left);
    }

    void body(const SakkePayload& /*payload*/)
    {
        number("parameter set", 1);
        number("ID scheme", 1, {{2, "hashed UID"}});
        const std::size_t length = number("length", 2);
        const std::size_t point = std::min(length, crypto::sakkePointSize);
        octets("R", point);
        octets("H", length - point);
    }

    void body(const ExtensionPayload& payload)
    {
        number("type", 1, {{0, "Vendor ID"}, {6, "SAKKE-to-self"}, {7, "key parameters"}});
        const std::size_t length = number("length", 2);
        if (payload.type != ExtensionType::KeyParameters || length < shortestProtectedPayload) {
            octets("data", length);
            return;
        }
        const std::size_t end = m_reader.offset() + length;
        octets("message type", 1);
        number("date in Unix seconds", 5);
        number("payload ID", 4);
        number("sequence number", 1);
        number("algorithm", 1, {{1, "AES-128-GCM"}});
        octets("IV", 16);
        octets("DPPK-ID", 4);
        octets("payload IEI", 1);
        number("payload length", 2);
        octets("ciphertext and tag", end - m_reader.offset());
    }

    ByteReader m_reader;
    std::string m_payload;
    std::vector<ExplainedField> m_fields;
};

} // namespace

std::vector<ExplainedField> explainMessage(ByteView message)
{
    return Explainer(message).explain(parseMessage(message));
}

} // namespace muster::mikey
