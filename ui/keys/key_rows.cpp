#include "ui/keys/key_rows.h"

#include "ui/theme/wording.h"

namespace muster::ui {

Cell KeyRows::stateCell(KeyState state)
{
    switch (state) {
    case KeyState::Scheduled: return {tr("Scheduled"), Face::Body, Token::Accent, Mark::Clock};
    case KeyState::Active: return {tr("Active"), Face::Body, Token::Good, Mark::Dot};
    case KeyState::Superseded: return {tr("Superseded"), Face::Body, Token::Muted, Mark::Onward};
    case KeyState::Expired: return {tr("Expired"), Face::Body, Token::Muted, Mark::Dash};
    case KeyState::Revoked: return {tr("Revoked"), Face::Body, Token::Danger, Mark::Cross};
    }
    return {};
}

QList<CellRow> KeyRows::timeline(const api::KeyDetails& key, Instant now)
{
    QList<CellRow> rows;
    const auto add = [&rows, now](const Cell& event, Instant time) {
        const QString distance =
            time > now ? tr("in %1").arg(Wording::age(now, time)) : tr("%1 ago").arg(Wording::age(time, now));
        rows.append(
            {event.text,
             {event, {Wording::dateAndTime(time), Face::Mono, Token::Muted}, {distance, Face::Body, Token::Muted}}});
    };
    const auto past = [](const QString& text) { return Cell{text, Face::Body, Token::Text, Mark::Tick}; };
    const auto coming = [](const QString& text) { return Cell{text, Face::Body, Token::Muted, Mark::Clock}; };

    add(past(tr("Made")), key.created);
    const bool wasActive = key.state != KeyState::Scheduled && (!key.ended || key.activates <= *key.ended);
    const bool wasSentAhead = key.firstSent && (!wasActive || *key.firstSent < key.activates);
    if (wasSentAhead) {
        add(past(tr("First sent")), *key.firstSent);
    }
    if (wasActive) {
        add(past(tr("Became active")), key.activates);
    } else if (key.state == KeyState::Scheduled) {
        add(coming(tr("Becomes active")), key.activates);
    }
    if (key.firstSent && !wasSentAhead) {
        add(past(tr("First sent")), *key.firstSent);
    }
    if (key.ended) {
        add(key.state == KeyState::Revoked ? stateCell(key.state) : past(tr("Superseded")), *key.ended);
    }
    if (key.expires && key.state != KeyState::Revoked) {
        add(*key.expires > now ? coming(tr("Expires")) : past(tr("Expired")), *key.expires);
    }
    return rows;
}

QList<CellRow> KeyRows::siblings(const QList<api::KeyRecord>& keys, const QString& except, Instant now)
{
    QList<CellRow> rows;
    for (const api::KeyRecord& key : keys) {
        if (key.id != except) {
            rows.append({key.id + u' ' + QString::number(key.ordinal),
                         {{key.id, Face::Mono},
                          {Wording::keyKind(key.kind)},
                          stateCell(key.state),
                          {Wording::moment(key.created, now), Face::Mono, Token::Muted}}});
        }
    }
    return rows;
}

} // namespace muster::ui
