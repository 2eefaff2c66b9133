#include "tests/reports/pdf_text.h"
#include "tests/support/runner.h"
#include "typeset/pdf.h"

namespace muster::tests {

class PdfTest : public QObject {
    Q_OBJECT

private slots:
    void everyPageHasTheHeadingsAndItsNumberAndEveryRowIsThereOnce()
    {
        QList<reports::ReportRow> rows(200);
        for (qsizetype each = 0; each < rows.size(); ++each) {
            rows[each].cells = {QString("unit%1x").arg(each), QString("word ").repeated(each % 7 * 12)};
        }
        const QStringList pages = pagesOf(typeset::pdfOf(documentWith(rows)));

        QVERIFY(pages.size() > 5);
        for (qsizetype page = 0; page < pages.size(); ++page) {
            QVERIFY2(pages[page].contains("Name Remark"), qPrintable(pages[page]));
            QVERIFY(pages[page].contains(QString("Page %1 of %2").arg(page + 1).arg(pages.size())));
        }
        const QString text = pages.join(u'\n');
        qsizetype words = 0;
        for (const reports::ReportRow& row : std::as_const(rows)) {
            QCOMPARE(text.count(row.cells.first()), 1);
            words += row.cells.last().count("word");
        }
        QCOMPARE(text.count("word"), words);
    }

    void aCellLongerThanAPageOrWithoutSpacesLosesNothing()
    {
        const QByteArray pdf =
            typeset::pdfOf(documentWith({{{QString(400, u'Q'), QString("word ").repeated(3000)}}, {{"last", ""}}}));
        const QString text = squeezedTextOf(pdf);

        QVERIFY(pagesOf(pdf).size() > 1);
        QCOMPARE(text.count(u'Q'), 400);
        QCOMPARE(text.count("word"), 3000);
        QVERIFY(text.contains("last"));
    }

    void markupAndOtherScriptsShowAsTyped()
    {
        const QStringList names{"<b>x</b>&amp;", "a->b!=c", "Пожарная", "Ασθενοφόρο", "消防車", "14:09-3x9"};
        QList<reports::ReportRow> rows;
        rows.reserve(names.size());
        for (const QString& name : names) {
            rows.append({{name, ""}});
        }
        const QString text = squeezedTextOf(typeset::pdfOf(documentWith(rows)));

        for (const QString& name : names) {
            QVERIFY2(text.contains(name), qPrintable(name + " is not in " + text));
        }
        QVERIFY(!text.contains("Missingcharacters"));
    }

    void aCharacterThatNoFontHasIsOwnedUpTo()
    {
        const QString unassigned = QString::fromUcs4(U"\U000DAAAA");
        QVERIFY(squeezedTextOf(typeset::pdfOf(documentWith({{{unassigned, ""}}}))).contains("Missingcharacters"));
    }

    void thePaperFollowsTheCountry()
    {
        for (const char* locale : {"en_US.UTF-8", "fr_CA", "es_MX.UTF-8"}) {
            QCOMPARE(typeset::paperFor(locale), QPageSize::Letter);
        }
        for (const char* locale : {"en_GB.UTF-8", "de_DE@euro", "C.UTF-8", ""}) {
            QCOMPARE(typeset::paperFor(locale), QPageSize::A4);
        }
    }

private:
    static reports::Document documentWith(const QList<reports::ReportRow>& rows)
    {
        return {"Title", "Origin", "Summary.", {}, {{"Section", {}, {{"Name"}, {"Remark"}}, rows}}};
    }
};

MUSTER_TEST(PdfTest)

} // namespace muster::tests

#include "pdf_test.moc"
