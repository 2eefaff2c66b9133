// libFuzzer's way in. `MUSTER_FUZZ_TARGET` names the target, and its seeds are written to `MUSTER_FUZZ_SEEDS`.

#include "platform/files.h"
#include "tests/fuzz/targets.h"

#include <QCoreApplication>

namespace {

const muster::tests::FuzzTarget* chosenTarget = nullptr;

} // namespace

// NOLINTBEGIN(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments)
{
    static const QCoreApplication application(*count, *arguments);
    chosenTarget = &muster::tests::fuzzTargets().at(qgetenv("MUSTER_FUZZ_TARGET").toStdString());
    int number = 0;
    for (const muster::Bytes& seed : chosenTarget->seeds()) {
        muster::platform::replacePrivateFile(
            qEnvironmentVariable("MUSTER_FUZZ_SEEDS") + "/seed-" + QString::number(++number), seed);
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    chosenTarget->run({data, size});
    return 0;
}
// NOLINTEND(readability-identifier-naming)
