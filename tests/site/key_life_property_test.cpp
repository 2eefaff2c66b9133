#include "tests/site/shift_checks.h"
#include "tests/support/runner.h"

#include <QRegularExpression>

namespace muster::tests {

class KeyLifePropertyTest : public QObject {
    Q_OBJECT

    /// Between them, the first so many seeds bring up every kind of case. So do any `manySeeds`.
    static constexpr int usualSeeds = 4;
    static constexpr int manySeeds = 50;

    int m_firstSeed = 1;
    int m_lastSeed = usualSeeds;
    int m_shiftsDone = 0;
    ShiftChecks m_checks;

private slots:
    /// MUSTER_TEST_SEEDS is the number of seeds, as "50", or the first and the last, as "251-500".
    void initTestCase()
    {
        if (const QString asked = qEnvironmentVariable("MUSTER_TEST_SEEDS"); !asked.isEmpty()) {
            const QRegularExpressionMatch range = QRegularExpression(R"(^(?:(\d+)-)?(\d+)$)").match(asked);
            m_firstSeed = range.hasCaptured(1) ? range.captured(1).toInt() : 1;
            m_lastSeed = range.captured(2).toInt();
            QVERIFY2(m_firstSeed <= m_lastSeed,
                     "MUSTER_TEST_SEEDS is a number such as 50, or a range such as 251-500.");
        }
    }

    void confirmedRadiosHearAndALostOneHearsOnlyItsStragglers_data()
    {
        QTest::addColumn<int>("seed");
        for (int seed = m_firstSeed; seed <= m_lastSeed; ++seed) {
            QTest::addRow("%d", seed) << seed;
        }
    }

    void confirmedRadiosHearAndALostOneHearsOnlyItsStragglers()
    {
        QFETCH(const int, seed);
        RandomShift shift(seed);
        QStringList steps;
        while (!shift.isOver()) {
            QStringList faults;
            try {
                shift.step();
                steps.append(shift.moments().last().step);
                faults = m_checks.faultsOf(shift);
            } catch (const Error& error) {
                faults.append(QString::fromStdString(error.cause()));
            }
            QVERIFY2(faults.isEmpty(), qPrintable(faults.join("; ") + ", after: " + steps.join(u' ')));
        }
        const QStringList faults = ShiftChecks::faultsOfHistory(shift);
        QVERIFY2(faults.isEmpty(), qPrintable(faults.value(0) + ", in: " + steps.join(u' ')));
        ++m_shiftsDone;
    }

    void cleanupTestCase()
    {
        const bool meetsEveryKind = m_shiftsDone >= (m_firstSeed == 1 ? usualSeeds : manySeeds);
        for (const auto& [kind, count] : m_checks.exercised()) {
            qInfo("%6d times %s", count, qPrintable(kind));
            QVERIFY2(count > 0 || !meetsEveryKind, qPrintable("It never happened that " + kind));
        }
    }
};

MUSTER_TEST(KeyLifePropertyTest)

} // namespace muster::tests

#include "key_life_property_test.moc"
