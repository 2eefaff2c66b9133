#include "model/reason.h"
#include "tests/support/runner.h"

#include <QCoreApplication>
#include <QJsonObject>
#include <QSet>
#include <QTranslator>

namespace muster::tests {

class ReasonsTest : public QObject {
    Q_OBJECT

    class Capitals final : public QTranslator {
    public:
        bool isEmpty() const override { return false; }
        QString translate(const char* context, const char* source, const char* /*disambiguation*/,
                          int /*n*/) const override
        {
            return QLatin1String(context) == QLatin1String("Reason") ? QString::fromUtf8(source).toUpper() : QString();
        }
    };

private slots:
    void everyCodeHasItsOwnNameAndWordingAndSurvivesJson()
    {
        QSet<QString> wordings;
        for (std::size_t i = 1; i < namesOf(ReasonCode{}).size(); ++i) {
            const auto code = static_cast<ReasonCode>(i);
            const QString wording = inEnglish({code});
            QVERIFY2(!wording.isEmpty() && !wordings.contains(wording), qPrintable(nameOf(code)));
            wordings.insert(wording);

            const Reason reason{code, {"Fire \"North\""}, {verbatim("no room")}};
            QVERIFY2(reasonFromJson(reasonToJson(reason)) == reason, qPrintable(nameOf(code)));
        }
        QVERIFY(!wordings.isEmpty());
    }

    void noReasonHasNoWordingAndIsNull()
    {
        QVERIFY(inEnglish({}).isEmpty());
        QVERIFY(reasonToJson({}).isNull());
        QVERIFY(reasonFromJson({}).isEmpty());
    }

    void codeFromALaterVersionReadsAsNoReason()
    {
        const QJsonObject later{{"code", "not_yet_invented"}};
        QVERIFY(reasonFromJson(later).isEmpty());
        QVERIFY(reasonFromJson(QJsonObject{{"code", "offline"}, {"detail", later}}).isEmpty());
    }

    void translatorChangesNeitherTheEnglishNorTheArguments()
    {
        const Reason reason{ReasonCode::GmkRejected, {"Fire %2"}, {verbatim("no room")}};
        Capitals capitals;
        QVERIFY(QCoreApplication::installTranslator(&capitals));

        QCOMPARE(translated(reason), "REJECTED THE GMK OF Fire %2: no room");
        QCOMPARE(inEnglish(reason), "rejected the GMK of Fire %2: no room");
    }
};

MUSTER_TEST(ReasonsTest)

} // namespace muster::tests

#include "reasons_test.moc"
