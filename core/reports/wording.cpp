#include "reports/wording.h"

#include "api/json.h"
#include "model/text.h"

namespace muster::reports {

QString plainTime(std::optional<Instant> instant)
{
    return timeCell(instant).replace(u'T', u' ').remove(u'Z');
}

QString capitalised(QString phrase)
{
    if (!phrase.isEmpty()) {
        phrase.front() = phrase.front().toUpper();
    }
    return phrase;
}

QString stateInWords(const api::KeyStateRow& row)
{
    return row.state ? capitalised(nameOf(*row.state)) : QStringLiteral("In no group");
}

QString originInWords(const api::Origin& origin)
{
    return QString("%1 %2 · made %3 by %4")
        .arg(origin.training ? "Training site" : "Site", origin.site, timeText(origin.made), origin.operatorName);
}

QString timeCell(std::optional<Instant> instant)
{
    return instant ? isoTime(*instant) : QString();
}

QString keyIdCell(const QString& keyId)
{
    return keyId.isEmpty() ? keyId : "0x" + keyId;
}

QJsonObject jsonHead(const QString& report, const api::Origin& origin)
{
    QJsonObject json = api::toJson(origin).toObject();
    json.insert("report", report);
    json.insert("version", 1);
    return json;
}

} // namespace muster::reports
