#pragma once

#include <QString>

namespace muster::tests {

/// Other people's vectors and samples are not ours to ship, so they lie in a folder `shared` beside the checkout.
QString sharedFile(const QString& relativePath);
bool haveSharedFiles();

} // namespace muster::tests

/// Must be the first statement of a test case, or of `initTestCase`: tests/CMakeLists.txt looks for it there.
#define SKIP_WITHOUT_SHARED_FILES()                                                                                    \
    if (!muster::tests::haveSharedFiles()) {                                                                           \
        QSKIP("This test reads vectors or samples from ../shared, which is absent.");                                  \
    }
