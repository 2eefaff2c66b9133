#include "typeset/pdf.h"

#include "typeset/grid.h"

#include <QBuffer>
#include <QFontDatabase>
#include <QLocale>

#include <algorithm>
#include <array>

namespace muster::typeset {
namespace {

// Qt's system locale does not know the category for paper.
QString paperLocale()
{
    for (const char* variable : {"LC_ALL", "LC_PAPER", "LANG"}) {
        if (!qEnvironmentVariableIsEmpty(variable)) {
            return qEnvironmentVariable(variable);
        }
    }
    return QLocale::system().name();
}

void setFacts(const QList<reports::ReportFact>& facts, Pages& pages)
{
    constexpr qreal labelWidth = 100 * point;
    for (const reports::ReportFact& fact : facts) {
        pages.advance(2 * point);
        pages.place(Paragraph(fact.label, Typeface::Strong, pages.width(), pages.device()), 0, 0);
        pages.write(fact.value, Typeface::Body, labelWidth);
    }
}

void setDocument(const reports::Document& document, Pages& pages, bool lacksGlyphs)
{
    pages.write(document.title, Typeface::Title);
    pages.write(document.origin, Typeface::Body);
    pages.advance(7 * point);
    pages.rule(1.5 * point);
    pages.advance(9 * point);
    pages.write(document.summary, Typeface::Lead);
    pages.advance(4 * point);
    setFacts(document.facts, pages);
    if (lacksGlyphs) {
        setFacts({{"Missing characters", "The computer that made this has no font for some characters, which show as "
                                         "boxes. The same report as CSV or JSON has them."}},
                 pages);
    }
    for (const reports::Section& section : document.sections) {
        Grid(section, pages).set();
    }
}

} // namespace

QPageSize::PageSizeId paperFor(const QString& locale)
{
    static constexpr std::array onLetter{u"US", u"CA", u"MX", u"PR", u"PH", u"BZ", u"CL",
                                         u"CO", u"CR", u"GT", u"NI", u"PA", u"SV", u"VE"};
    const QString country = locale.section(u'_', 1).left(2);
    const bool usesLetter = std::ranges::any_of(onLetter, [&country](QStringView each) { return each == country; });
    return usesLetter ? QPageSize::Letter : QPageSize::A4;
}

QByteArray pdfOf(const reports::Document& document)
{
    if (QFontDatabase::families().isEmpty()) {
        fail(ErrorCode::Unsupported, "This computer has no font to set a PDF in.",
             "Install one, such as fonts-inter, or ask for CSV or JSON.");
    }
    QBuffer pdf;
    pdf.open(QIODevice::WriteOnly);
    QPdfWriter writer(&pdf);
    writer.setResolution(dotsPerInch);
    writer.setPageLayout(
        {QPageSize(paperFor(paperLocale())), QPageLayout::Landscape, {15, 15, 15, 12}, QPageLayout::Millimeter});
    writer.setTitle(document.title);
    writer.setCreator("Muster");

    const auto count = [&](bool lacksGlyphs) {
        Pages pages(document, writer, nullptr, 0);
        setDocument(document, pages, lacksGlyphs);
        return std::pair(pages.number(), pages.lackedGlyphs());
    };
    const auto [plainTotal, lacksGlyphs] = count(false);
    const int total = lacksGlyphs ? count(true).first : plainTotal;

    QPainter painter(&writer);
    Pages pages(document, writer, &painter, total);
    setDocument(document, pages, lacksGlyphs);
    if (!painter.end()) {
        fail(ErrorCode::Internal, "The PDF could not be made.");
    }
    return pdf.data();
}

} // namespace muster::typeset
