#include "site/operators/views/key_views.h"

#include "model/owed.h"
#include "site/ledger/lookup.h"
#include "site/rules/groups/group_views.h"

namespace muster::site {
namespace {

api::KeyRecord keyRecord(const SiteState& state, const Key& key)
{
    return {keyView(key), groupRef(state, key.owner), key.ended};
}

const Key& findKey(const SiteState& state, const QString& text)
{
    bool isHex = false;
    const quint32 id = text.trimmed().toUInt(&isHex, 16);
    for (const auto& [number, key] : state.keys()) {
        if (isHex && key.id == id && key.kind != KeyKind::Inherited) {
            return key;
        }
    }
    fail(ErrorCode::NotFound, QString("There is no key %1 on record.").arg(quoted(text)),
         "A key ID has 8 hex digits. The audit log names keys that are long out of use.");
}

// Evenly spaced in the count, and always with the first and the last.
QList<api::ConfirmationPoint> risingCount(std::vector<Instant> times, Instant start)
{
    constexpr qsizetype mostPoints = 200;
    std::ranges::sort(times);
    const qsizetype points = std::min<qsizetype>(std::ssize(times), mostPoints);
    QList<api::ConfirmationPoint> curve;
    for (qsizetype point = 0; point < points; ++point) {
        const qsizetype index = point * (std::ssize(times) - 1) / std::max<qsizetype>(points - 1, 1);
        curve.append({std::max<qint64>(0, (times[index] - start).count()), static_cast<int>(index + 1)});
    }
    return curve;
}

} // namespace

QList<api::KeyRecord> listKeys(const Ledger& ledger, const api::KeyList& request)
{
    QList<api::KeyRecord> records;
    for (const Key* key : ledger.state().keysOf(findGroupEvenIfGone(ledger, request.group))) {
        records.prepend(keyRecord(ledger.state(), *key));
    }
    return records;
}

api::KeyDetails showKey(const Ledger& ledger, const api::KeyShow& request)
{
    const SiteState& state = ledger.state();
    const Key& key = findKey(state, request.key);
    api::KeyDetails details{keyRecord(state, key)};
    details.exports = static_cast<int>(state.exportsOf(key.number).size());
    std::vector<Instant> answers;
    for (const auto& [radio, holding] : state.holdingsOf(key.number)) {
        ++details.radios[isOutdated(state, holding) ? HoldingState::Pending : holding.state];
        details.firstSent = std::min(holding.firstSent, details.firstSent.value_or(holding.firstSent));
        if (holding.state >= HoldingState::Acknowledged && !isOutdated(state, holding)) {
            answers.push_back(holding.since);
        }
    }
    details.confirmations = risingCount(std::move(answers), key.created);
    return details;
}

} // namespace muster::site
