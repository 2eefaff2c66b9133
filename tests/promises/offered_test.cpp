#include "platform/files.h"
#include "tests/support/runner.h"
#include "tests/system/child_process.h"

#include <QRegularExpression>

namespace muster::tests {
namespace {

/// By command or route: its flags, or its arguments and the fields of its reply.
using Offer = std::map<QString, QStringList>;

QStringList capturesOf(const char* pattern, const QString& text)
{
    QStringList found;
    for (const QRegularExpressionMatch& match :
         QRegularExpression(pattern, QRegularExpression::MultilineOption).globalMatch(text)) {
        found.append(match.captured(1));
    }
    return found;
}

void addCommandsOf(const QString& program, Offer& offer)
{
    const QStringList sections = runToEnd(program, {"__manual"}).out.remove(u'\\').split("\n.SS ");
    for (const QString& section : sections) {
        const QString command =
            section.startsWith(program) ? capturesOf(R"(\A([a-z-]+(?: [a-z][a-z-]*)*))", section).first() : program;
        offer[command] += capturesOf(R"(^\.B (--[a-z-]+))", section);
    }
}

void addRoutes(Offer& offer)
{
    for (const QString& line :
         runToEnd("musterctl", {"routes"}).out.split(u'\n').filter(QRegularExpression("^\\| `"))) {
        const QStringList cells = line.split(u'|');
        const QString route = "/api/v1/" + capturesOf("`(.*?)`", cells[1]).first();
        offer[route] = capturesOf("`(.*?)`", cells[4]);
        offer[route + " reply"] =
            capturesOf("`(.*?)`", cells[5]) + (cells[5].contains("A report") ? QStringList("(report)") : QStringList());
    }
}

QStringList lackingIn(const Offer& offer, const Offer& wanted)
{
    QStringList lacking;
    for (const auto& [name, parts] : wanted) {
        for (const QString& part : QStringList("") + parts) {
            if (!offer.contains(name) || !(part.isEmpty() || offer.at(name).contains(part))) {
                lacking.append((name + ": " + part).trimmed());
            }
        }
    }
    return lacking;
}

} // namespace

class OfferedTest : public QObject {
    Q_OBJECT

private slots:
    // The file only ever grows. The fields inside replies are pinned by the answers of the stored site.
    void whatWasOfferedStillIsAndWhatIsNewIsOnRecord()
    {
        Offer offered;
        for (const char* program : {"muster", "muster-radio", "musterctl", "musterd"}) {
            addCommandsOf(program, offered);
        }
        addRoutes(offered);
        Offer pinned;
        const QString file = QString::fromUtf8(asText(platform::readFile(MUSTER_PROMISES_DIR "/offered.txt", 1 << 20)));
        for (const QString& line : file.split(u'\n', Qt::SkipEmptyParts)) {
            pinned[line.section(u':', 0, 0)] += line.section(u':', 1).split(u' ', Qt::SkipEmptyParts);
        }

        QVERIFY2(lackingIn(offered, pinned).isEmpty(),
                 qPrintable("No longer offered:\n" + lackingIn(offered, pinned).join(u'\n')));
        QVERIFY2(lackingIn(pinned, offered).isEmpty(),
                 qPrintable("Add to offered.txt:\n" + lackingIn(pinned, offered).join(u'\n')));
    }
};

MUSTER_TEST(OfferedTest)

} // namespace muster::tests

#include "offered_test.moc"
