#include "app/common/output.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/drill.h"
#include "platform/process.h"

#include <QDir>
#include <QTemporaryDir>

namespace muster::app {
namespace {

struct DrillStep {
    QString title;
    QStringList observations;

    void fields(auto& field)
    {
        field("title", title);
        field("observations", observations);
    }
};

ExitStatus playDrill(const Arguments& arguments)
{
    const bool asJson = arguments.has("--json");
    const auto print = [asJson](const QString& line) {
        if (!asJson) {
            printLine(line);
        }
    };
    QList<DrillStep> steps;
    const Drill::Narrator narrator{
        .step =
            [&](const QString& title) {
                steps.append({title, {}});
                print({});
                print(QString::number(steps.size()) + ". " + title);
            },
        .observation =
            [&](const QString& line) {
                steps.last().observations << line;
                print("   " + line);
            },
    };

    const QTemporaryDir folder(QDir::temp().filePath("muster-drill-XXXXXX"));
    if (!folder.isValid()) {
        fail(ErrorCode::File, QString("Cannot make a temporary folder: %1.").arg(folder.errorString()),
             "Set TMPDIR to a folder that you can write in.");
    }
    // A signal ends the drill by way of an error, so that the folder is deleted.
    QObject listener;
    std::stop_source stop;
    platform::onTermination(&listener, [&stop] { stop.request_stop(); });

    printMessage("Making a training site and its software radios, on this machine only.");
    const SystemClock clock;
    crypto::SystemRandom random;
    const TrainingSite training(folder.path(), {clock, random});
    Drill(training, {clock, random}, narrator, stop.get_token()).play();

    print({});
    print("The drill is over, and every key state was right.");
    if (asJson) {
        printJson(api::toJson(steps));
    }
    return ExitStatus::Done;
}

} // namespace

Command drillCommand()
{
    return {"drill",
            "Play an incident on a fresh training site, and check every key state; needs no site",
            {},
            {"musterctl drill"},
            playDrill};
}

} // namespace muster::app
