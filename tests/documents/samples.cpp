#include "tests/documents/samples.h"

namespace muster::tests {
namespace {

std::size_t positionOf(const std::string& text, std::string_view part, std::size_t from = 0)
{
    const std::size_t position = text.find(part, from);
    if (position == std::string::npos) {
        throw Error(ErrorCode::NotFound, "The sample has no " + std::string(part) + '.');
    }
    return position;
}

} // namespace

Bytes countingFrom(std::uint8_t first, std::size_t count)
{
    return CountingRandom(first).bytes(count);
}

void CountingRandom::fill(std::span<std::uint8_t> bytes)
{
    std::ranges::generate(bytes, [this] { return m_next++; });
}

documents::ProtectionKeys alicesCsk()
{
    return {mikey::Csk(countingFrom(0, 16)), mikey::CskId(0x2a0b0c0d), alice};
}

documents::ProtectionKeys namesakeCsk()
{
    return {mikey::Csk(countingFrom(1, 16)), mikey::CskId(0x2a0b0c0d), alice};
}

documents::TransportKeys alicesTrk()
{
    return {.trk = mikey::TransportKey(countingFrom(0, 32)), .trkId = mikey::KeyId(0x101)};
}

documents::KmsEnvelope alicesRequest()
{
    using namespace std::chrono;
    return {std::string(alice), "kms.example.org", sys_days(2026y / January / 15) + 10h,
            "https://kms.example.org/keymanagement/identity/v1/init"};
}

const SampleKms& sampleKms()
{
    static const SampleKms kms = [] {
        SeededRandom random;
        const auto secrets = mikey::KmsSecrets::generate(random);
        const mikey::KmsCertificate certificate = secrets.certificate("kms.example.org", 2'592'000);
        const std::uint64_t period = certificate.periodAt(alicesRequest().time);
        return SampleKms{certificate,
                         {mikey::issueKeySet(secrets, certificate, alice, period, random),
                          mikey::issueKeySet(secrets, certificate, alice, period + 1, random)}};
    }();
    return kms;
}

GroupId groupNamed(const QString& userPart)
{
    return GroupId::parse(userPart, "example.org");
}

UserId userNamed(const QString& userPart)
{
    return UserId::parse(userPart, "example.org");
}

std::string revealed(const crypto::SecretBytes& text)
{
    return std::string(asText(text.reveal()));
}

std::string replaced(std::string text, std::string_view from, std::string_view to)
{
    return text.replace(positionOf(text, from), from.size(), to);
}

std::string excerpt(const std::string& text, std::string_view start, std::string_view end)
{
    const std::size_t first = positionOf(text, start);
    return text.substr(first, positionOf(text, end, first + start.size()) + end.size() - first);
}

std::string contentOf(const std::string& xml, const std::string& name)
{
    const std::size_t first = positionOf(xml, '<' + name + '>') + name.size() + 2;
    return xml.substr(first, positionOf(xml, "</" + name + '>', first) - first);
}

bool mentions(std::string_view text, std::string_view part)
{
    return text.find(part) != std::string_view::npos;
}

std::string repeated(std::string_view text, int times)
{
    return QByteArrayView(text).toByteArray().repeated(times).toStdString();
}

} // namespace muster::tests
