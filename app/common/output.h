#pragma once

#include <QJsonValue>
#include <QStringList>

namespace muster::app {

// Results go to standard output and messages to standard error, in UTF-8 and at once. A result that cannot be written
// throws `File`.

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

/// Plain text in aligned columns. Cells are made `printable`.
class TextTable {
public:
    TextTable() = default;
    explicit TextTable(const QStringList& headings) { add(headings); }

    void add(const QStringList& cells);
    QStringList lines() const;
    /// To standard output.
    void print() const;

private:
    QList<QStringList> m_rows;
};

} // namespace muster::app
