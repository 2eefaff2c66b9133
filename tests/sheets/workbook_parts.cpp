#include "tests/sheets/workbook_parts.h"

#include <QFile>
#include <QTemporaryDir>

#include <zip.h>

namespace muster::tests {

QByteArray zipped(const ZipEntries& entries)
{
    const QTemporaryDir folder;
    QFile file(folder.filePath("book.zip"));
    zip_t* archive = zip_open(qPrintable(file.fileName()), ZIP_CREATE, nullptr);
    for (const auto& [name, content] : entries) {
        zip_source_t* source = zip_source_buffer(archive, content.constData(), content.size(), 0);
        zip_set_file_compression(archive, zip_file_add(archive, name.c_str(), source, 0), ZIP_CM_DEFLATE, 1);
    }
    zip_close(archive);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

ZipEntries partsOfWorkbook(const QList<SheetXml>& sheets)
{
    ZipEntries parts{
        {"xl/sharedStrings.xml", "<sst><si><t>id</t></si><si><t>name</t></si><si><r><t>Tug</t></r><r><rPr><b/></rPr>"
                                 "<t> 1</t></r><rPh><t>tagu</t></rPh></si></sst>"},
        {"xl/styles.xml", "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='00000'/>"
                          "<numFmt numFmtId='165' formatCode='\"E\"000'/></numFmts>"
                          "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/>"
                          "<xf numFmtId='164'><alignment/></xf><xf numFmtId='165'/><xf numFmtId='16'/></cellXfs>"
                          "</styleSheet>"}};
    QString list;
    QString links = "<Relationship Id='s' Type='x/sharedStrings' Target='sharedStrings.xml'/>"
                    "<Relationship Id='t' Type='x/styles' Target='/xl/styles.xml'/>";
    for (qsizetype number = 0; number < sheets.size(); ++number) {
        list += QString("<sheet r:id='r%1' %2/>").arg(number).arg(sheets[number].attributes);
        links += QString("<Relationship Id='r%1' Type='x/worksheet' Target='sheets/%1.xml'/>").arg(number);
        parts["xl/sheets/" + std::to_string(number) + ".xml"] =
            "<worksheet>" + sheets[number].content.toUtf8() + "</worksheet>";
    }
    parts["xl/workbook.xml"] = "<workbook xmlns:r='urn:r'><sheets>" + list.toUtf8() + "</sheets></workbook>";
    parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links.toUtf8() + "</Relationships>";
    return parts;
}

QByteArray workbookWith(const QString& content)
{
    return zipped(partsOfWorkbook({{"name='Fleet'", content}}));
}

} // namespace muster::tests
