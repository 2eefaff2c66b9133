#include "app/musterd/journal_log.h"

#include "api/client/blocking.h"
#include "app/common/output.h"
#include "model/text.h"
#include "platform/files.h"

#include <QDir>
#include <QJsonDocument>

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

// What a log line would lose or change is escaped, so that a collector reads the row exactly.
QString jsonLine(const QJsonObject& fields)
{
    QString line;
    for (const QChar c : QString::fromUtf8(QJsonDocument(fields).toJson(QJsonDocument::Compact))) {
        const bool isPlain = c == u' ' ? !line.endsWith(u' ') : c.isPrint() && !c.isSpace();
        line += isPlain ? QString(c) : "\\u" + QString::number(c.unicode(), 16).rightJustified(4, u'0');
    }
    return line;
}

// Returns the number of lines. journald breaks a line at 48 KiB, and an escaped character takes six octets.
qsizetype logAuditRow(const api::AuditRow& row)
{
    constexpr qsizetype charactersInOneLine = 4000;
    const QList<api::AuditRow> parts = row.inParts(charactersInOneLine);
    for (qsizetype index = 0; index < parts.size(); ++index) {
        QJsonObject fields = api::toJson(parts[index]).toObject();
        fields.remove("more_ids");
        fields.insert("part", index + 1);
        fields.insert("parts", parts.size());
        writeLogLine(QtInfoMsg, {}, jsonLine(fields));
    }
    return parts.size();
}

} // namespace

void logForJournal()
{
    qInstallMessageHandler(writeLogLine);
}

AuditJournal::AuditJournal(api::Client& site, const QString& folder)
    : m_site(site), m_positionFile(QDir(folder).filePath("journal-position"))
{
    const auto stored = attempt([this] {
        constexpr std::size_t largestFile = 4096;
        api::AuditRow last;
        const Bytes json = platform::readFile(m_positionFile, largestFile);
        api::fromJson(QJsonDocument::fromJson(QByteArrayView(json).toByteArray()).object(), last);
        return last;
    });
    if (stored.ok()) {
        m_last = stored.value();
    }
}

std::chrono::milliseconds AuditJournal::logNewRows()
{
    // journald drops what a service logs beyond 10,000 lines in 30 seconds.
    constexpr std::chrono::milliseconds timeForOneLine{5};
    constexpr std::chrono::milliseconds shortestWait{250};
    const Outcome<qsizetype> lines = attempt([this] { return logBatch(); });
    if (!std::exchange(m_isFailing, !lines.ok()) && m_isFailing && lines.error().code() != ErrorCode::DatabaseAway) {
        qWarning().noquote() << "Logging the audit rows failed:" << lines.error().what();
    }
    return std::max<std::chrono::milliseconds>(shortestWait, timeForOneLine * (lines.ok() ? lines.value() : 0));
}

qsizetype AuditJournal::logBatch()
{
    constexpr int mostRows = 50;
    if (m_isPositionChecked &&
        api::call(m_site, api::AuditList{.limit = 1, .after = m_last.number, .abridged = true}).isEmpty()) {
        return 0;
    }
    stepBackIfRowsAreGone();
    m_isPositionChecked = true;
    qsizetype lines = 0;
    for (const api::AuditRow& row : api::call(m_site, api::AuditList{.limit = mostRows, .after = m_last.number})) {
        lines += logAuditRow(row);
        m_last = {.number = row.number, .time = row.time, .link = row.link};
        if (lines >= mostRows) {
            break;
        }
    }
    if (lines > 0) {
        const QJsonObject position{
            {"number", m_last.number}, {"time", api::toJson(m_last.time)}, {"link", m_last.link}};
        platform::replacePrivateFile(m_positionFile, asBytes(QJsonDocument(position).toJson().toStdString()));
    }
    return lines;
}

// A database that has gone back gives old numbers to new rows. Those were written no earlier than the last row logged.
void AuditJournal::stepBackIfRowsAreGone()
{
    api::AuditList upToLast{.limit = 1, .before = m_last.number + 1, .abridged = true};
    if (m_last.number == 0 || api::call(m_site, upToLast).value(0).link == m_last.link) {
        return;
    }
    upToLast.until = m_last.time - std::chrono::seconds(1);
    const api::AuditRow older = api::call(m_site, upToLast).value(0);
    qWarning().noquote() << QString(
                                "The audit log no longer has row %1 as it was logged. Logging goes on after row %2.")
                                .arg(m_last.number)
                                .arg(older.number);
    m_last = {.number = older.number, .time = older.time, .link = older.link};
}

} // namespace muster::app
