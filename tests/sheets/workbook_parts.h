#pragma once

#include <QList>
#include <QString>

#include <map>
#include <string>

namespace muster::tests {

using ZipEntries = std::map<std::string, QByteArray>;

struct SheetXml {
    QString attributes;
    QString content;
};

QByteArray zipped(const ZipEntries& entries);
/// The shared strings are "id", "name" and "Tug 1". Styles 1 to 3 are `00000`, `"E"000` and a date.
ZipEntries partsOfWorkbook(const QList<SheetXml>& sheets);
/// With one sheet.
QByteArray workbookWith(const QString& content);

} // namespace muster::tests
