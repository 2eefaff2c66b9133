#include "api/json.h"
#include "base/attempt.h"
#include "platform/process.h"
#include "typeset/pdf.h"

#include <QFile>
#include <QGuiApplication>
#include <QJsonDocument>

#include <cstdio>

namespace muster::app {
namespace {

bool typesetStandardInput()
{
    QFile in;
    QFile out;
    if (!in.open(stdin, QIODevice::ReadOnly) || !out.open(stdout, QIODevice::WriteOnly)) {
        fail(ErrorCode::File, "Standard input or output is closed.");
    }
    const QJsonDocument json = QJsonDocument::fromJson(in.readAll());
    if (!json.isObject()) {
        fail(ErrorCode::WrongCall, "This program is a part of musterctl.", "Use `musterctl report`.");
    }
    reports::Document document;
    api::fromJson(json.object(), document);
    const QByteArray pdf = typeset::pdfOf(document);
    if (out.write(pdf) != pdf.size() || !out.flush()) {
        fail(ErrorCode::File, "Cannot write the PDF: " + out.errorString() + u'.');
    }
    return true;
}

} // namespace
} // namespace muster::app

// Turns a `reports::Document` on standard input into a PDF on standard output. It is apart from musterctl so that no
// other command has to load Qt Gui.
int main(int argc, char** argv)
{
    muster::platform::protectProcess();
    // The desktop's own Qt platform settings would need a display.
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("QT_QPA_PLATFORMTHEME");
    qunsetenv("DISPLAY");
    QGuiApplication::setDesktopSettingsAware(false);
    const QGuiApplication application(argc, argv);

    const muster::Outcome<bool> outcome = muster::attempt(muster::app::typesetStandardInput);
    if (!outcome.ok()) {
        static_cast<void>(std::fprintf(stderr, "%s\n", outcome.error().what()));
    }
    return outcome.ok() ? 0 : 1;
}
