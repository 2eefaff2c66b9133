#include "documents/kms/kms_request.h"
#include "documents/kms/kms_response.h"
#include "documents/protection/xml_protection.h"
#include "documents/sip/info_body.h"
#include "documents/sip/mbms.h"
#include "documents/sip/partner_note.h"
#include "documents/sip/regroup_body.h"
#include "documents/sip/resource_lists.h"
#include "documents/xcap/gmop.h"
#include "documents/xcap/group_document.h"
#include "documents/xcap/user_profile.h"
#include "documents/xcap/xcap_diff.h"
#include "tests/fuzz/targets.h"
#include "tests/support/seeded_random.h"

namespace muster::tests {
namespace {

using namespace documents;

struct Document {
    std::function<void(std::string_view)> read;
    std::function<std::string(const Encryption&)> write;
};

const std::vector<Document>& xmlDocuments()
{
    static const ProtectionKeys keys(Bytes(16, 1), mikey::KeyId(0x20000001), "sip:engine1@example.org");
    static const auto group = GroupId::parse("sip:fire@example.org");
    static const auto user = UserId::parse("sip:engine1@example.org");
    static const Instant time = fromUnixSeconds(1'800'000'000);
    static const KmsEnvelope envelope{user.utf8(), "kms.example.org", time, "https://a/keymanagement/identity/v1/init"};
    static SeededRandom random;
    static const TransportKeys trk = TransportKeys::generate(random);
    static const auto kmsSecrets = mikey::KmsSecrets::generate(random);
    static const mikey::KmsCertificate kms = kmsSecrets.certificate(envelope.kmsUri, 86400);
    static const std::vector<Gktp> gktps{{"1", {1, 2}, time}};
    static const std::vector<Document> all{
        {[](auto xml) { readInfoBody(xml, &keys); },
         [](const auto& how) {
             return writeInfoBody({.accessToken = "a", .clientId = "b", .callingGroup = group, .alert = true}, how);
         }},
        {[](auto xml) { readRegroupBody(xml, &keys); },
         [](const auto& how) {
             return writeRegroupBody({.regroup = group, .preconfiguredGroup = group, .users = {user}, .name = "Fire"},
                                     how);
         }},
        {[](auto xml) { readXcapDiff(xml, &keys); },
         [](const auto& how) { return writeXcapDiff({"https://a/", {{"a", "1", "2"}}, {{"b", true, gktps}}}, how); }},
        {[](auto xml) { readResourceLists(xml, &keys); },
         [](const auto& how) { return writeResourceLists({{"a/b"}}, how); }},
        {[](auto xml) { readGmopRequest(xml, &keys); },
         [](const auto& how) {
             return writeGmopRequest(
                 {GmopRequest::Kind::RegroupNotification, {group, "sip:a@b", {group}}, "Fire", Service::Mcptt, gktps},
                 how);
         }},
        {[](auto xml) { readMbmsUsage(xml, &keys); },
         [](const auto& how) { return writeMbmsUsage({Announcement{"0123456789ab", {1}}}, how); }},
        {[](auto xml) { readAreaReport(xml, &keys); }, [](const auto& how) { return writeAreaReport(1, how); }},
        {[](auto xml) { readPartnerNote(xml, keys); },
         [](const auto&) { return writePartnerNote(SharedGroups{{1}, {{group, "Fire", 2}}}, {keys, random}); }},
        {[](auto xml) { readStamp(xml); }, [](const auto&) { return writeStamp({"a", "b", "c", time, "d", 1}); }},
        {[](auto xml) { readGroupDocument(xml); },
         [](const auto&) {
             return writeGroupDocument(
                 {.id = group, .name = "Fire", .services = {Service::Mcptt}, .members = {{user}}});
         }},
        {[](auto xml) { readUserProfile(xml); },
         [](const auto&) { return writeUserProfile({.user = user, .groups = {{group, "Fire"}}}); }},
        {[](auto xml) { verifySignatures(xml, {{"a@b", "<a/>"}}, keys); },
         [](const auto&) { return writeSignatures({{"a@b", "<a/>"}}, keys); }},
        {[](auto xml) { readKmsRequest(xml, {envelope.kmsUri, envelope.requestUrl, time, &trk}); },
         [](const auto&) { return writeKmsRequest(envelope, &trk); }},
        {[](auto xml) { readKmsInit(xml, envelope, nullptr); },
         [](const auto&) { return writeKmsInit(envelope, kms); }},
        {[](auto xml) { readKmsKeyProv(xml, envelope, kms, nullptr); },
         [](const auto&) {
             return std::string(asText(writeKmsKeyProv(envelope, {mikey::issueKeySet(kmsSecrets, kms, user.utf8(),
                                                                                     kms.periodAt(time), random)})
                                           .reveal()));
         }},
        {[](auto xml) { readPartnerNote(xml, keys); },
         [](const auto&) {
             return writePartnerNote(Greeting{.probe = {1}, .card = CardUpdate{"AAAA\n", kms}}, {keys, random});
         }},
    };
    return all;
}

} // namespace

// The first octet picks the reader.
FuzzTarget xmlTarget()
{
    const auto parse = [](ByteView input) {
        if (!input.empty()) {
            xmlDocuments()[input.front() % xmlDocuments().size()].read(asText(input.subspan(1)));
        }
    };
    const auto seeds = [] {
        SeededRandom random;
        const ProtectionKeys keys(Bytes(16, 1), mikey::KeyId(0x20000001), "sip:engine1@example.org");
        std::vector<Bytes> inputs;
        for (std::size_t reader = 0; reader < xmlDocuments().size(); ++reader) {
            for (const Encryption& how : {Encryption(), Encryption(keys, random)}) {
                inputs.push_back(copyOf(asBytes(static_cast<char>(reader) + xmlDocuments()[reader].write(how))));
            }
        }
        return inputs;
    };
    return {parse, seeds};
}

} // namespace muster::tests
