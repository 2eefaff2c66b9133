#include "app/common/program.h"
#include "app/muster/local_sites.h"
#include "app/training/training_site.h"
#include "ui/theme/translations.h"
#include "ui/window/main_window.h"

#include <QApplication>

namespace muster::app {
namespace {

std::optional<ui::Passphrase> secretIn(const Arguments& arguments, const SecretSource& source)
{
    const std::optional<crypto::SecretBytes> given = givenSecret(arguments, source);
    return given ? std::optional(ui::Passphrase(given->reveal())) : std::nullopt;
}

ExitStatus showConsole(const Arguments& arguments)
{
    const std::optional<QString> folder = arguments.valueIfGiven("--site");
    if (folder && arguments.has("--training")) {
        fail(ErrorCode::WrongCall, "--site and --training each name a site.", "Give one of the two.");
    }
    const api::SignInDetails remote{arguments.value("--connect"), arguments.value("--ca"),
                                    arguments.value("--operator")};
    const bool connects = arguments.has("--connect") || arguments.has("--ca") || arguments.has("--operator");
    if (connects && (folder || arguments.has("--training"))) {
        fail(ErrorCode::WrongCall, "--connect, --ca and --operator do not go with --site or --training.",
             "Name one site.");
    }
    if (folder && !site::holdsSite(*folder)) {
        fail(ErrorCode::NotFound, QString("There is no site in %1.").arg(*folder),
             "Check the path, or run `muster` alone to create one.");
    }

    QApplication::setDesktopFileName("org.example.Muster");
    QApplication::setWindowIcon(QIcon(":/icons/muster.svg"));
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
        window.unlockSite(*folder, secretIn(arguments, passphraseSource));
    } else if (connects) {
        window.connectToSite(remote, secretIn(arguments, passwordSource));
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
                       option("--site", "DIR", "Unlock the site in this folder, and serve it unless musterd does"),
                       passphraseOption(), option("--connect", "URL", "Sign in to a site that runs elsewhere"),
                       option("--ca", "FILE", "With --connect: a copy of that site's ca.pem"),
                       option("--operator", "NAME", "With --connect: who signs in"), passwordOption()},
        .examples = {"muster", "muster --training", "muster --site county",
                     "muster --connect https://muster.example.org:8443 --ca ca.pem --operator dana"},
        .run = showConsole,
    };
    return runProgram(argc, argv, program, makeWindowed);
}
