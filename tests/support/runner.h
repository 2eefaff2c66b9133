#pragma once

#include "base/error.h"

#include <QObject>
#include <QTest>

#include <memory>

namespace muster::tests {

using TestFactory = std::unique_ptr<QObject> (*)();

bool registerTest(const char* file, TestFactory factory);

/// Runs every test class, or the one whose file is named by the first argument, such as `regroup_test`. Further
/// arguments go to Qt Test.
int runTests(const QStringList& arguments);

/// The name of the code that `action` fails with, or "no error".
template <typename Action>
QString failureOf(Action&& action)
{
    try {
        action();
    } catch (const Error& error) {
        return QString::fromStdString(std::string(nameOf(error.code())));
    }
    return "no error";
}

} // namespace muster::tests

/// Stands once in each test file, after the class.
#define MUSTER_TEST(Class)                                                                                             \
    [[maybe_unused]] const bool registered##Class =                                                                    \
        muster::tests::registerTest(__FILE__, []() -> std::unique_ptr<QObject> { return std::make_unique<Class>(); });

/// Bad input must fail for the expected reason: `QVERIFY_FAILS(Malformed, parse(text))`.
#define QVERIFY_FAILS(code, ...)                                                                                       \
    QCOMPARE(muster::tests::failureOf([&] { static_cast<void>(__VA_ARGS__); }),                                        \
             QString::fromStdString(std::string(muster::nameOf(muster::ErrorCode::code))))
