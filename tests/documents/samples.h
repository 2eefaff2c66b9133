#pragma once

#include "documents/kms/kms_response.h"
#include "model/ids.h"
#include "tests/support/runner.h"
#include "tests/support/seeded_random.h"

// What the tests of XML documents share. The keys are those for which other implementations' answers are known.
namespace muster::tests {

inline constexpr std::string_view alice = "sip:alice@example.org";

/// The octets `first`, `first + 1` and so on.
Bytes countingFrom(std::uint8_t first, std::size_t count);

class CountingRandom final : public crypto::Random {
public:
    explicit CountingRandom(std::uint8_t first) : m_next(first) {}
    void fill(std::span<std::uint8_t> bytes) override;

private:
    std::uint8_t m_next;
};

documents::ProtectionKeys alicesCsk();
/// Has the name of `alicesCsk`, and other octets.
documents::ProtectionKeys namesakeCsk();
/// With no InK.
documents::TransportKeys alicesTrk();
/// Alice's request for `/init`, at 10:00 on 15 January 2026.
documents::KmsEnvelope alicesRequest();

struct SampleKms {
    mikey::KmsCertificate certificate;
    /// Alice's, for the period of her request and the next.
    std::vector<mikey::KeySet> keySets;
};
const SampleKms& sampleKms();

GroupId groupNamed(const QString& userPart);
UserId userNamed(const QString& userPart);
std::string revealed(const crypto::SecretBytes& text);

// These throw `NotFound` if the text is not there, so that a test cannot pass on an edit that was never made.
std::string replaced(std::string text, std::string_view from, std::string_view to);
/// From the first `start` to the next `end`, both included.
std::string excerpt(const std::string& text, std::string_view start, std::string_view end);
/// What stands between the first `<name>` and its end tag.
std::string contentOf(const std::string& xml, const std::string& name);

bool mentions(std::string_view text, std::string_view part);
std::string repeated(std::string_view text, int times);

} // namespace muster::tests
