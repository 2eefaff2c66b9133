#include "api/requests/site_requests.h"

namespace muster::api {
namespace {

// At most so many code units, and never half of a character.
QString startOfText(QStringView text, qsizetype most)
{
    return (text.size() <= most ? text : text.first(text[most].isLowSurrogate() ? most - 1 : most)).toString();
}

} // namespace

AuditRow AuditRow::abridged() const
{
    constexpr qsizetype longestDetail = 800;
    constexpr qsizetype mostIds = 10;
    AuditRow row = *this;
    if (detail.size() > longestDetail) {
        row.detail = startOfText(detail, longestDetail - 1) + u'…';
    }
    row.ids = ids.mid(0, mostIds);
    row.moreIds += static_cast<int>(ids.size() - row.ids.size());
    return row;
}

QString AuditRow::detailWithIds() const
{
    const QString rest =
        moreIds > 0 ? QString(" and %1 more, which CSV and JSON reports have").arg(moreIds) : QString();
    return ids.isEmpty() ? detail : detail + " IDs: " + ids.join(", ") + rest + u'.';
}

QList<AuditRow> AuditRow::inParts(qsizetype mostCharacters) const
{
    QList<AuditRow> parts;
    QStringView restOfDetail = detail;
    auto nextId = ids.cbegin();
    while (parts.isEmpty() || !restOfDetail.isEmpty() || nextId != ids.cend()) {
        AuditRow& part = parts.emplace_back(*this);
        part.detail = startOfText(restOfDetail, mostCharacters);
        restOfDetail = restOfDetail.sliced(part.detail.size());
        const auto firstId = nextId;
        for (qsizetype used = part.detail.size();
             restOfDetail.isEmpty() && nextId != ids.cend() && (used == 0 || used + nextId->size() < mostCharacters);) {
            used += (nextId++)->size() + 1;
        }
        part.ids = QStringList(firstId, nextId);
    }
    return parts;
}

} // namespace muster::api
