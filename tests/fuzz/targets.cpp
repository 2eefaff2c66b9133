#include "tests/fuzz/targets.h"

#include "crypto/aes.h"
#include "documents/files/device_file.h"
#include "documents/files/interworking.h"
#include "documents/files/partner_file.h"
#include "mikey/explanation.h"
#include "mikey/i_message.h"
#include "mikey/opener.h"
#include "mikey/protected_payload.h"
#include "mikey/sealer.h"
#include "sheets/roster_reader.h"
#include "store/evidence.h"
#include "store/site_file.h"
#include "tests/sheets/workbook_parts.h"
#include "tests/support/seeded_random.h"
#include "transport/detail/sip_reader.h"
#include "transport/limits.h"
#include "transport/mime.h"
#include "transport/sip_dialog.h"
#include "transport/sip_message.h"

namespace muster::tests {
namespace {

Instant fuzzTime()
{
    return fromUnixSeconds(1'800'000'000);
}

mikey::KeyParameters someParameters()
{
    return {.activation = fuzzTime(),
            .expiry = fuzzTime() + std::chrono::days(1),
            .text = "Fire",
            .groupIds = {"sip:fire@example.org"}};
}

FuzzTarget mikeyTarget()
{
    const auto parse = [](ByteView input) {
        const Bytes message = mikey::decodeMessage(input);
        mikey::explainMessage(message);
        if (mikey::writeMessage(mikey::parseMessage(message)) != message) {
            throw std::logic_error("A message does not write back as it was read.");
        }
    };
    const auto seeds = [] {
        SeededRandom random;
        const auto secrets = mikey::KmsSecrets::generate(random);
        const mikey::KmsCertificate kms = secrets.certificate("kms.example.org", 86400);
        const mikey::Sealer sealer(
            kms, mikey::issueKeySet(secrets, kms, "sip:gms@example.org", kms.periodAt(fuzzTime()), random));
        const Bytes message = sealer.seal({"sip:engine1@example.org",
                                           random.secret<mikey::SymmetricKey>(),
                                           mikey::KeyId(7),
                                           {},
                                           fuzzTime(),
                                           someParameters()},
                                          kms, random);
        return std::vector{message, copyOf(asBytes(toBase64(message))), copyOf(asBytes(toHex(message)))};
    };
    return {parse, seeds};
}

// What a sender with the key can put inside is out of reach unless the target seals it, so it tries both.
FuzzTarget keyParametersTarget()
{
    static const mikey::SymmetricKey key(Bytes(mikey::SymmetricKey::size, 1));
    static const mikey::CsbId id(7);
    const auto parse = [](ByteView input) {
        SeededRandom random;
        const std::array<std::function<void()>, 4> readers{
            [&] { mikey::openKeyParameters(input, key, id); }, [&] { mikey::openDraftKeyParameters(input, key); },
            [&] {
                mikey::openKeyParameters(mikey::sealProtectedPayload(input, key, mikey::KeyId(id), fuzzTime(), random),
                                         key, id);
            },
            [&] {
                Bytes blocks = copyOf(input);
                blocks.resize((blocks.size() / crypto::aesBlockSize + 1) * crypto::aesBlockSize);
                Bytes data(crypto::aesBlockSize);
                append(data, crypto::aesCbcEncrypt(key.reveal(), data, blocks));
                mikey::openDraftKeyParameters(data, key);
            }};
        if (std::ranges::count_if(
                readers, [](const auto& read) { return FuzzTarget{[&read](ByteView) { read(); }}.run({}); }) == 0) {
            throw Error(ErrorCode::Malformed, "No reader takes it.");
        }
    };
    const auto seeds = [] {
        SeededRandom random;
        const Bytes standard =
            mikey::sealKeyParameters(someParameters(), mikey::KeyFormat::Standard, key, id, fuzzTime(), random);
        const Bytes draft = mikey::sealDraftKeyParameters(someParameters(), key, random);
        return std::vector{standard, draft,
                           copyOf(mikey::ProtectedPayload::read(standard, "The seed").open(key).reveal()),
                           copyOf(crypto::aesCbcDecrypt(key.reveal(), ByteView(draft).first(crypto::aesBlockSize),
                                                        ByteView(draft).subspan(crypto::aesBlockSize))
                                      .reveal())};
    };
    return {parse, seeds};
}

FuzzTarget sipTarget()
{
    const auto parse = [](ByteView input) {
        SeededRandom random;
        transport::detail::SipReader reader(transport::limits::sipBody);
        for (const ByteView half : {input.first(input.size() / 2), input.subspan(input.size() / 2)}) {
            reader.feed(asText(half));
            while (const std::optional<transport::SipMessage> message = reader.next()) {
                if (!transport::detail::faultyPartOf(*message)) {
                    transport::toWire(transport::responseTo(*message, 200));
                    transport::warningOf(*message);
                    transport::expiresOf(*message);
                    transport::bodyPartsOf(*message);
                    transport::toWire(
                        transport::SipDialog::accept(*message, "<sip:gms@example.org>", random).request("NOTIFY"));
                }
            }
        }
    };
    const auto seeds = [] {
        SeededRandom random;
        transport::SipMessage message = transport::SipDialog::start("sip:engine1@example.org", "sip:gms@example.org",
                                                                    R"(<sip:a@b>;+tag="x")", random)
                                            .request("SUBSCRIBE");
        message.headers.add("Via", "SIP/2.0/TLS a.example.org;branch=z9hG4bK1");
        message.headers.add("Record-Route", "<sip:p1;lr>, <sip:p2;lr>");
        message.headers.add("Expires", "60");
        transport::addWarning(message, "example.org", "a \"reason\"");
        transport::setBodyParts(
            message, {{"application/a+xml", "a@b", "", "<a/>"}, {"application/mikey", "", "base64", "AQ=="}});
        return std::vector<Bytes>{
            copyOf(asBytes(transport::toWire(message) + "\r\n\r\n" + transport::toWire(message)))};
    };
    return {parse, seeds};
}

FuzzTarget interKmRecTarget()
{
    const auto seeds = [] {
        const Bytes record =
            copyOf(documents::writeInterKmRec({{1, 2}, {3}, crypto::SecretBytes(asBytes("payload"))}).reveal());
        return std::vector{record, copyOf(asBytes(toHex(record) + '\n')), copyOf(asBytes(toBase64(record)))};
    };
    return {[](ByteView input) { documents::readInterKmRecFile(input); }, seeds};
}

FuzzTarget partnerCardTarget()
{
    const auto seeds = [] {
        SeededRandom random;
        const mikey::KmsCertificate kms = mikey::KmsSecrets::generate(random).certificate("kms.example.net", 86400);
        return std::vector<Bytes>{copyOf(asBytes(documents::writeCardUpdate({"AAAA\n", kms})))};
    };
    return {[](ByteView input) { documents::readCardUpdate(asText(input)); }, seeds};
}

FuzzTarget deviceFileTarget()
{
    const auto seeds = [] {
        const documents::DeviceSecrets secrets{{"urn:uuid:1", SeededRandom().secret<documents::DeviceSecret>()}};
        return std::vector<Bytes>{copyOf(documents::writeDeviceFile(secrets).reveal())};
    };
    return {[](ByteView input) { documents::readDeviceFile(input); }, seeds};
}

// What a site reads of its own keys from outside its seal: evidence, the file of settings, and the boxes in that.
FuzzTarget siteKeyTarget()
{
    static SeededRandom random(1);
    static const store::SiteKey key = store::SiteKey::generate(random).successor(random);
    static const std::unique_ptr<crypto::BoxKey> holder = crypto::freshBoxKey();
    const auto parse = [](ByteView input) {
        if (!store::readEvidence(asText(input), key)) {
            store::SiteKey::unbox(store::parseSiteFile(input, "The file").key, *holder);
        }
    };
    const auto seeds = [] {
        store::SiteFile file{
            .domain = "example.org", .sipPort = 1, .httpsPort = 2, .key = {crypto::usualScryptCosts, {1}, {2}}};
        file.key.boxes.push_back(key.boxFor(holder->publicKey(), file.key));
        return std::vector{store::contentOf(file),
                           copyOf(asBytes(store::writeEvidence(store::Evidence::of({}, 1), key)))};
    };
    return {parse, seeds};
}

FuzzTarget rosterTarget()
{
    const auto seeds = [] {
        std::vector<Bytes> files;
        for (const char* text :
             {"id,name,groups\nengine1,\"Engine, 1\",Fire;Mutual Aid\n", "Roster\r\nMC ID\tName\tFire\tEMS\r\nm4\tM\xe9"
                                                                         "dic\tx\t\r\n"}) {
            files.push_back(copyOf(asBytes(text)));
        }
        return files;
    };
    return {[](ByteView input) { sheets::examineRoster(input, "example.org"); }, seeds};
}

// Nothing that is changed inside a ZIP archive gets past its checksums, so the input is the parts, a line each.
FuzzTarget workbookTarget()
{
    static const ZipEntries sample = partsOfWorkbook(
        {{"name='Old' state='hidden'", "<row><c t='b'><v>1</v></c><c s='3'><v>46024</v></c><c><f>A1</f></c></row>"},
         {"name='Fleet'", "<row r='2'><c t='s'><v>0</v></c><c t='s'><v>1</v></c>"
                          "<c r='D2' t='inlineStr'><is><t>group</t></is></c></row>"
                          "<row><c s='1'><v>71</v></c><c t='s'><v>2</v></c><c r='D3' t='str'><v>Port</v></c></row>"
                          "<row><c s='2'><v>7</v></c></row><mergeCell ref='D3:D4'/>"}});
    const auto parse = [](ByteView input) {
        const QByteArrayList lines = QByteArrayView(input).toByteArray().split('\n');
        ZipEntries parts;
        for (const auto& [name, content] : sample) {
            const QByteArray line = lines.value(std::ssize(parts));
            parts[name] = line;
        }
        const QByteArray book = zipped(parts);
        sheets::readRoster(asBytes(std::string_view(book.constData(), book.size())), "example.org");
    };
    const auto seeds = [] {
        std::string lines;
        for (const auto& [name, content] : sample) {
            lines += content.toStdString() + '\n';
        }
        return std::vector<Bytes>{copyOf(asBytes(lines))};
    };
    return {parse, seeds};
}

} // namespace

bool FuzzTarget::run(ByteView input) const
{
    try {
        parse(input);
        return true;
    } catch (const Error& error) {
        if (error.code() == ErrorCode::Internal) {
            throw;
        }
        return false;
    }
}

const std::map<std::string, FuzzTarget>& fuzzTargets()
{
    static const std::map<std::string, FuzzTarget> targets{{"mikey", mikeyTarget()},
                                                           {"site-key", siteKeyTarget()},
                                                           {"key-parameters", keyParametersTarget()},
                                                           {"sip", sipTarget()},
                                                           {"xml", xmlTarget()},
                                                           {"interkmrec", interKmRecTarget()},
                                                           {"roster", rosterTarget()},
                                                           {"workbook", workbookTarget()},
                                                           {"operator-request", operatorRequestTarget()},
                                                           {"backup", backupTarget()},
                                                           {"partner-card", partnerCardTarget()},
                                                           {"device-file", deviceFileTarget()}};
    return targets;
}

} // namespace muster::tests
