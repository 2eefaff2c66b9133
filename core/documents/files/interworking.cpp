#include "documents/files/interworking.h"

#include "base/byte_reader.h"
#include "documents/common/utf8.h"
#include "documents/json/json_parts.h"

namespace muster::documents {
namespace {

constexpr std::uint8_t primaryIdIei = 0x01;
constexpr std::uint8_t secondaryIdIei = 0x02;
constexpr std::string_view interKmRecSubject = "The InterKMRec";

Bytes takeRecordId(ByteReader& reader, std::uint8_t iei, const std::string& which)
{
    const bool isThere = reader.u8() == iei;
    const ByteView id = isThere ? reader.take(reader.u8()) : ByteView();
    if (id.empty()) {
        throw Error(ErrorCode::Malformed, "The InterKMRec has no " + which + " ID where one is due.");
    }
    return copyOf(id);
}

InterKmRec takeInterKmRec(ByteReader& reader)
{
    InterKmRec record;
    record.primaryId = takeRecordId(reader, primaryIdIei, "primary");
    record.secondaryId = takeRecordId(reader, secondaryIdIei, "secondary");
    record.payload = crypto::SecretBytes(reader.takeWithLength());
    if (record.payload.empty()) {
        throw Error(ErrorCode::Malformed, "The InterKMRec has an empty payload.");
    }
    return record;
}

// A record starts with 01, which in base64 is "A".
std::vector<InterKmRec> recordsInLines(std::string_view text)
{
    std::vector<InterKmRec> records;
    for (int number = 1; !text.empty(); ++number) {
        std::string_view line = text.substr(0, text.find_first_of("\r\n"));
        text.remove_prefix(line.size());
        text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
        line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
        if (line.empty() || line.starts_with('#')) {
            continue;
        }
        try {
            const auto octets = crypto::SecretBytes::adopt(line.starts_with('A') ? fromBase64(line) : fromHex(line));
            records.push_back(readInterKmRec(octets.reveal()));
        } catch (const Error& error) {
            throw Error(ErrorCode::Malformed, "Line " + std::to_string(number) + ": " + error.cause());
        }
    }
    return records;
}

} // namespace

crypto::SecretBytes writeInterKmRec(const InterKmRec& record)
{
    Bytes head;
    for (const auto& [iei, id] : {std::pair(primaryIdIei, &record.primaryId), {secondaryIdIei, &record.secondaryId}}) {
        head.push_back(iei);
        appendInteger(head, id->size(), 1);
        append(head, *id);
    }
    appendInteger(head, record.payload.size(), 2);
    crypto::SecretBytes octets(head);
    octets.append(record.payload.reveal());
    return octets;
}

InterKmRec readInterKmRec(ByteView octets)
{
    ByteReader reader(octets, interKmRecSubject);
    InterKmRec record = takeInterKmRec(reader);
    reader.expectEnd();
    return record;
}

std::vector<InterKmRec> readInterKmRecFile(ByteView file)
{
    std::vector<InterKmRec> records;
    if (!file.empty() && file.front() == primaryIdIei) {
        for (ByteReader reader(file, interKmRecSubject); !reader.atEnd();) {
            records.push_back(takeInterKmRec(reader));
        }
    } else {
        records = recordsInLines(withoutByteOrderMark(asText(toUtf8(file).reveal())));
    }
    if (records.empty()) {
        throw Error(ErrorCode::Malformed, "The file holds no InterKMRec.");
    }
    return records;
}

crypto::SecretBytes writeIwfCredentials(const IwfCredentials& credentials)
{
    return SecretJson()
        .setInteger("muster_iwf", IwfCredentials::format)
        .setText("identity", credentials.identity)
        .setText("server_identity", credentials.serverIdentity)
        .setText("sip_host", credentials.sipHost)
        .setInteger("sip_port", credentials.sipPort)
        .setObject("spk", keyJson(credentials.spkId, credentials.spk.reveal()))
        .setTexts("ca", pemLines(credentials.caPem))
        .write();
}

} // namespace muster::documents
