#include "app/common/program.h"
#include "app/muster/local_sites.h"
#include "app/training/training_site.h"
#include "ui/theme/translations.h"
#include "ui/window/main_window.h"

#include <QApplication>

namespace muster::app {
namespace {

std::optional<ui::Passphrase> passphraseIn(const Arguments& arguments)
{
    const std::optional<crypto::SecretBytes> given = givenPassphrase(arguments);
    return given ? std::optional(ui::Passphrase(given->reveal())) : std::nullopt;
}

ExitStatus showConsole(const Arguments& arguments)
{
    const std::optional<QString> folder = arguments.valueIfGiven("--site");
    if (folder && arguments.has("--training")) {
        fail(ErrorCode::WrongCall, "--site and --training each name a site.", "Give one of the two.");
    }
    if (folder && !site::holdsSite(*folder)) {
        fail(ErrorCode::NotFound, QString("There is no site in %1.").arg(*folder),
             "Check the path, or run `muster` alone to create one.");
    }

    const ui::Translations translations(QLocale(), ui::Translations::usualFolders());
    ui::Theme theme;
    QSettings settings(QSettings::IniFormat, QSettings::UserScope, "muster", "console");
    const SystemClock clock;
    crypto::SystemRandom random;
    const LocalSites sites(TrainingSite::usualFolder(), {clock, random});
    ui::MainWindow window(sites, clock, theme, &settings);
    platform::onTermination(&window, [] { QCoreApplication::exit(); });

    window.show();
    if (folder) {
        window.unlockSite(*folder, passphraseIn(arguments));
    } else if (arguments.has("--training")) {
        window.openTraining();
    }
    QApplication::exec();
    return ExitStatus::Done;
}

// Without a display Qt would abort, and say nothing of the other programs.
std::unique_ptr<QCoreApplication> makeWindowed(int& argc, char** argv)
{
    if (std::ranges::all_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}, qEnvironmentVariableIsEmpty)) {
        fail(ErrorCode::Unsupported, "There is no display to show the console on.",
             "Without one, use musterd and musterctl.");
    }
    return makeApplication<QApplication>(argc, argv);
}

} // namespace
} // namespace muster::app

int main(int argc, char** argv)
{
    using namespace muster::app;
    const Command program{
        .name = "muster",
        .summary = "The console: regroup, rotate and revoke, and see each member's key state",
        .parameters = {flag("--training", "Open the training site, with its software radios"),
                       option("--site", "DIR", "Unlock the site in this folder, and serve it"), passphraseOption()},
        .examples = {"muster", "muster --training", "muster --site county"},
        .run = showConsole,
    };
    return runProgram(argc, argv, program, makeWindowed);
}
