// Runs under valgrind with every SAKKE secret marked undefined, so that a branch or an address that depends on one is
// reported as an error. constant_time.supp allows the one place that publishes verdicts.
//
// The argument names the back end. `leak` makes the mistake on purpose, to show that it would be found.

#include "base/attempt.h"
#include "crypto/sakke.h"
#include "tests/crypto/rfc_examples.h"

#include <valgrind/memcheck.h>

#include <fstream>
#include <iostream>
#include <iterator>

namespace {

using namespace muster;
using namespace muster::crypto;

constexpr int skipped = 77;

template <typename SecretType>
SecretType hidden(SecretType secret)
{
    VALGRIND_MAKE_MEM_UNDEFINED(secret.writable().data(), SecretType::size);
    return secret;
}

template <typename Octets>
Octets shown(Octets octets)
{
    const ByteView view = [&octets] {
        if constexpr (requires { octets.reveal(); }) {
            return octets.reveal();
        } else {
            return ByteView(octets);
        }
    }();
    VALGRIND_MAKE_MEM_DEFINED(view.data(), view.size());
    return octets;
}

// valgrind runs these instructions but hides them from CPUID.
bool processorHasAdx()
{
    std::ifstream description("/proc/cpuinfo");
    return std::ranges::find(std::istream_iterator<std::string>(description), std::default_sentinel, "adx") !=
           std::default_sentinel;
}

bool issueSealAndOpen(Arithmetic arithmetic, bool leaks)
{
    const Bytes id = tests::exampleIdentifier();
    // With this key g^r starts with a zero octet, so the two paddings differ.
    const auto ssv = tests::secretOf<Ssv>("5f");
    SakkeKmsKey kms(tests::secretOf<SakkeMasterSecret>("aff429d35f84b110d094803b3595a6e2998bc99f"), arithmetic);
    VALGRIND_MAKE_MEM_UNDEFINED(kms.secret().reveal().data(), SakkeMasterSecret::size);

    const SakkeReceiver receiver(kms.publicKey(), id, hidden(kms.issue(id)), SakkeUse::Often);
    SakkeReceiver(kms.publicKey(), id, hidden(kms.issue(id))).check();
    const std::vector<SakkeRequest> requests{{hidden(ssv), id}, {hidden(ssv), id, SakkePadding::Unpadded}};
    std::vector<Bytes> sealed = kms.publicKey().encapsulate(requests);
    for (const Bytes& data : sealed) {
        const Ssv opened = receiver.decapsulate(shown(data));
        if ((leaks ? opened : shown(opened)) != ssv) {
            return false;
        }
    }
    sealed.front().back() ^= 1;
    return !attempt([&] { return receiver.decapsulate(shown(sealed.front())); }).ok();
}

} // namespace

int main(int count, char** arguments)
{
    const std::string_view mode = count > 1 ? arguments[1] : "";
    if (RUNNING_ON_VALGRIND == 0) {
        std::cerr << "This proves nothing outside valgrind.\n";
        return 1;
    }
    if (mode == "adx" && !processorHasAdx()) {
        return skipped;
    }
    try {
        return issueSealAndOpen(mode == "adx" ? Arithmetic::Adx : Arithmetic::Portable, mode == "leak") ? 0 : 1;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
