#include "app/musterd/journal_log.h"

#include "app/common/output.h"
#include "model/text.h"

#include <QLoggingCategory>

namespace muster::app {
namespace {

void writeLogLine(QtMsgType type, const QMessageLogContext& /*context*/, const QString& message)
{
    static const bool isJournal = qEnvironmentVariableIsSet("JOURNAL_STREAM");
    const auto [priority, word] = type == QtDebugMsg || type == QtInfoMsg ? std::pair("<6>", " info ")
                                  : type == QtWarningMsg                  ? std::pair("<4>", " warning ")
                                                                          : std::pair("<3>", " error ");
    printMessage((isJournal ? QString(priority) : isoTime(SystemClock().now()) + word) + message.simplified());
}

} // namespace

void logForJournal()
{
    qInstallMessageHandler(writeLogLine);
}

void logChangesToo()
{
    QLoggingCategory::setFilterRules("muster.site.info=true");
}

} // namespace muster::app
