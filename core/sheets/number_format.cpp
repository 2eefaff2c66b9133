#include "sheets/number_format.h"

#include <QDate>
#include <QRegularExpression>

#include <cmath>

namespace muster::sheets {
namespace {

// A format's section for positive numbers, with a null character for each digit. Nothing if it has more than that.
std::optional<QString> digitPattern(const QString& format)
{
    QString pattern;
    bool isQuoted = false;
    bool isEscaped = false;
    for (const QChar c : format) {
        if (std::exchange(isEscaped, false) || (isQuoted && c != u'"') || QStringView(u"-+() ").contains(c)) {
            pattern += c;
        } else if (c == u'"') {
            isQuoted = !isQuoted;
        } else if (c == u'\\') {
            isEscaped = true;
        } else if (c == u'0') {
            pattern += QChar::Null;
        } else if (c == u';') {
            break;
        } else if (c != u'#') {
            return std::nullopt;
        }
    }
    return pattern.contains(QChar::Null) ? std::optional(pattern) : std::nullopt;
}

QString filledIn(QString pattern, QString digits)
{
    const qsizetype places = pattern.count(QChar::Null);
    const qsizetype first = pattern.indexOf(QChar::Null);
    digits = digits.rightJustified(places, u'0');
    const qsizetype surplus = digits.size() - places;
    qsizetype next = surplus;
    for (QChar& c : pattern) {
        c = c.isNull() ? digits.at(next++) : c;
    }
    return pattern.insert(first, digits.first(surplus));
}

bool isDateFormat(const QString& format)
{
    static const QRegularExpression date(R"(\A(?:"[^"]*"|\\.|\[[^\]]*\]|[^"\\\[dmy])*+[dmy])",
                                         QRegularExpression::CaseInsensitiveOption);
    return date.match(format).hasMatch();
}

} // namespace

QString builtInFormat(int number)
{
    constexpr int firstDate = 14;
    constexpr int lastDate = 22;
    return number >= firstDate && number <= lastDate ? "yyyy-mm-dd" : "";
}

QString numberAsText(const QString& value, const QString& format)
{
    // A spreadsheet keeps 15 digits.
    constexpr double firstInexact = 1e15;
    bool isNumber = false;
    const double number = value.toDouble(&isNumber);
    if (!isNumber || !std::isfinite(number)) {
        return value;
    }
    if (std::abs(number) >= firstInexact) {
        return QString::number(number, 'E', 5);
    }
    if (!format.isEmpty() && isDateFormat(format)) {
        return QDate(1899, 12, 30).addDays(static_cast<qint64>(number)).toString(Qt::ISODate);
    }
    if (number < 0 || number > std::floor(number)) {
        return QString::number(number, 'g', 15);
    }
    const QString digits = QString::number(static_cast<qint64>(number));
    const std::optional<QString> pattern = digitPattern(format);
    return pattern ? filledIn(*pattern, digits) : digits;
}

} // namespace muster::sheets
