#include "model/name_order.h"

namespace muster {
namespace {

QStringView takeNumber(QStringView& text)
{
    qsizetype end = 0;
    while (end < text.size() && text[end].isDigit()) {
        ++end;
    }
    QStringView digits = text.first(end);
    text = text.sliced(end);
    while (digits.startsWith(u'0')) {
        digits = digits.sliced(1);
    }
    return digits;
}

} // namespace

bool comesBefore(const QString& a, const QString& b)
{
    QStringView left = a;
    QStringView right = b;
    while (!left.isEmpty() && !right.isEmpty()) {
        if (left.front().isDigit() && right.front().isDigit()) {
            const QStringView x = takeNumber(left);
            const QStringView y = takeNumber(right);
            if (x != y) {
                return x.size() != y.size() ? x.size() < y.size() : x < y;
            }
            continue;
        }
        // Any digit counts as 0 here, so that numbers keep one place in the order whatever their script.
        const QChar x = left.front().isDigit() ? u'0' : left.front().toCaseFolded();
        const QChar y = right.front().isDigit() ? u'0' : right.front().toCaseFolded();
        if (x != y) {
            return x < y;
        }
        left = left.sliced(1);
        right = right.sliced(1);
    }
    return left.size() != right.size() ? left.isEmpty() : a < b;
}

} // namespace muster
