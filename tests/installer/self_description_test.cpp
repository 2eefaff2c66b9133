#include "app/common/command_help.h"
#include "tests/support/runner.h"

namespace muster::tests {

class SelfDescriptionTest : public QObject {
    Q_OBJECT

private slots:
    void aLineIsCompleted_data()
    {
        QTest::addColumn<QString>("answer");
        QTest::newRow("p") << "words|paint Paint walls|plan Read a plan";
        QTest::newRow("pa") << "words|paint Paint walls";
        QTest::newRow("--site ") << "folders";
        QTest::newRow("--site=") << "folders";
        QTest::newRow("--site paint pl") << "words|plan Read a plan";
        QTest::newRow("--site=x --json pl") << "words|plan Read a plan";
        QTest::newRow("paint --s") << "words|--site Where";
        QTest::newRow("paint --colour ") << "words|red|grey|green";
        QTest::newRow("paint --colour=gre") << "words|grey|green";
        QTest::newRow("paint --walls north south ") << "words";
        QTest::newRow("paint --walls north --c") << "words|--colour Which";
        QTest::newRow("plan ") << "words";
        QTest::newRow("plan ground ") << "files";
        QTest::newRow("plan ground a.txt ")
            << "words|--site Where|--json As JSON|--help Show help, with examples|--version Show the version";
        QTest::newRow("plan --c") << "words";
        QTest::newRow("--unknown=x") << "words";
    }

    void aLineIsCompleted()
    {
        QFETCH(QString, answer);
        QCOMPARE(app::completionsFor(m_program, QString(QTest::currentDataTag()).split(u' ')).join(u'|'), answer);
    }

    void theManualHasEachCommandWithItsOptionsAndExamples()
    {
        const QString page = app::manualFor(m_program, "1.2").join(u'\n');

        QVERIFY(page.startsWith(R"(.TH HOUSE 1 "" "Muster 1.2")"));
        QVERIFY(page.contains(".SS house paint [OPTIONS]\nPaint walls.\n.TP\n.B \\-\\-colour red|grey|green\nWhich\n"));
        QVERIFY(page.contains(".SS house plan FLOOR FILE [OPTIONS]\n"));
        QVERIFY(page.contains(R"($ house paint \-\-walls \(dqa\eb\(dq \(aqS\[u00FC]d\(aq)"));
        QVERIFY(page.endsWith("\n\\&.txt or .pdf"));
    }

private:
    app::Command m_program{
        .name = "house",
        .summary = "Keeps a house",
        .parameters = {app::option("--site", "DIR", "Where"), app::flag("--json", "As JSON")},
        .commands = {{"paint",
                      "Paint walls",
                      {app::option("--colour", "COLOUR", "Which").oneOf({"red", "grey", "green"}),
                       app::listOption("--walls", "WALL", "Only these")},
                      {R"(house paint --walls "a\b" 'Süd')"},
                      [](const app::Arguments&) { return app::ExitStatus::Done; }},
                     {"plan",
                      "Read a plan",
                      {app::argument("FLOOR", "Its name"), app::argument("FILE", ".txt or .pdf")},
                      {},
                      [](const app::Arguments&) { return app::ExitStatus::Done; }}},
    };
};

MUSTER_TEST(SelfDescriptionTest)

} // namespace muster::tests

#include "self_description_test.moc"
