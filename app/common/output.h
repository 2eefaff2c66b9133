#pragma once

#include <QJsonValue>
#include <QStringList>

/// Results go to standard output and messages to standard error, in UTF-8 and at once. A result that cannot be written
/// throws `File`.
namespace muster::app {

/// Without the characters that would steer a terminal or reorder its line. Everything below prints only such text.
QString printable(const QString& text);

void printLine(const QString& line = {});
void printLines(const QStringList& lines);
/// An object or an array.
void printJson(const QJsonValue& json);
/// The content of a UTF-8 file: as it is, unless standard output is a terminal.
void printFile(const QByteArray& content);
/// To standard error. It may have several lines.
void printMessage(const QString& message);

} // namespace muster::app
