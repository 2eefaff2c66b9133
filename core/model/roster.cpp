#include "model/roster.h"

#include "model/text.h"

#include <algorithm>

namespace muster {

QString checkedName(const QString& text)
{
    constexpr qsizetype longest = 120;
    QString name = text.normalized(QString::NormalizationForm_C).simplified();
    if (name.isEmpty()) {
        fail(ErrorCode::InvalidValue, "A name cannot be empty.");
    }
    if (name.size() > longest) {
        fail(ErrorCode::InvalidValue, QString("The name %1 is too long.").arg(quoted(name)),
             QString("Keep it to %1 characters.").arg(longest));
    }
    const auto unprintable = [](QChar c) { return c.category() == QChar::Other_Control || c.isNonCharacter(); };
    if (std::ranges::any_of(name, unprintable) || !name.isValidUtf16()) {
        fail(ErrorCode::InvalidValue, QString("The name %1 has a character that cannot be shown.").arg(quoted(name)),
             "Type it again.");
    }
    return name;
}

} // namespace muster
