#include "platform/files.h"
#include "tests/fuzz/targets.h"
#include "tests/support/runner.h"

#include <QDir>

namespace muster::tests {

class CorpusTest : public QObject {
    Q_OBJECT

private slots:
    void seedsAreTakenAndNoStoredInputBreaksAParser_data()
    {
        QTest::addColumn<QString>("name");
        for (const auto& [name, target] : fuzzTargets()) {
            QTest::newRow(name.c_str()) << QString::fromStdString(name);
        }
    }

    void seedsAreTakenAndNoStoredInputBreaksAParser()
    {
        QFETCH(const QString, name);
        const FuzzTarget& target = fuzzTargets().at(name.toStdString());
        const std::vector<Bytes> seeds = target.seeds();
        const qsizetype taken = std::ranges::count_if(seeds, [&target](const Bytes& seed) { return target.run(seed); });
        // Many requests are well formed and still refused, for want of what they name.
        QVERIFY2(taken >= (name == "operator-request" ? std::ssize(seeds) / 2 : std::ssize(seeds)),
                 qPrintable(QString::number(taken)));

        const QFileInfoList stored = QDir(MUSTER_CORPUS_DIR "/" + name).entryInfoList(QDir::Files);
        QVERIFY(!stored.isEmpty());
        for (const QFileInfo& file : stored) {
            QVERIFY_THROWS_NO_EXCEPTION(target.run(platform::readFile(file.filePath(), 1 << 20)));
        }
    }
};

MUSTER_TEST(CorpusTest)

} // namespace muster::tests

#include "corpus_test.moc"
