#include "tests/support/runner.h"

#include <QFileInfo>
#include <QTemporaryDir>

#include <map>

namespace muster::tests {
namespace {

std::map<QString, TestFactory>& registry()
{
    static std::map<QString, TestFactory> tests;
    return tests;
}

} // namespace

bool registerTest(const char* file, TestFactory factory)
{
    return registry().emplace(QFileInfo(file).baseName(), factory).second;
}

int runTests(const QStringList& arguments)
{
    // Sites leave their evidence there, and not in the home of whoever runs the tests.
    const QTemporaryDir stateFolder;
    qputenv("XDG_STATE_HOME", QFile::encodeName(stateFolder.path()));
    QStringList forQtTest = arguments;
    const QString chosen = arguments.size() > 1 && !arguments[1].startsWith(u'-') ? forQtTest.takeAt(1) : QString();
    int ran = 0;
    int failures = 0;
    for (const auto& [name, make] : registry()) {
        if (chosen.isEmpty() || chosen == name) {
            failures += QTest::qExec(make().get(), forQtTest);
            ++ran;
        }
    }
    if (ran == 0) {
        qCritical("There is no test named %s.", qPrintable(chosen));
    }
    return ran > 0 && failures == 0 ? 0 : 1;
}

} // namespace muster::tests
