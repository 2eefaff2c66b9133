#include "ui/members/user_rows.h"

#include "ui/keys/key_rows.h"
#include "ui/tables/member_model.h"

namespace muster::ui {

QString UserRows::radioName(const api::UserDetails& user, int number)
{
    const auto radio = std::ranges::find(user.radios, number, &api::RadioView::number);
    return radio == user.radios.end() ? tr("A void radio") : tr("Radio %1").arg(radio - user.radios.begin() + 1);
}

QList<CellRow> UserRows::radios(const api::UserDetails& user, Instant now)
{
    QList<CellRow> rows;
    rows.reserve(user.radios.size());
    for (const api::RadioView& radio : user.radios) {
        const Cell name{.text = radioName(user, radio.number),
                        .face = Face::Medium,
                        .toolTip = tr("%1\nEnrolled %2").arg(radio.clientId, Wording::dateAndTime(radio.enrolled))};
        const QString offline =
            radio.lastSeen ? tr("Off since %1").arg(Wording::roughly(*radio.lastSeen, now)) : tr("Never connected");
        rows.append({radio.clientId,
                     {name, radio.online ? Cell{tr("Online"), Face::Body, Token::Good, Mark::Dot}
                                         : Cell{offline, Face::Body, Token::Warning, Mark::Ring}}});
    }
    return rows;
}

QList<CellRow> UserRows::keys(const api::UserDetails& user, Instant now)
{
    QList<CellRow> rows;
    rows.reserve(user.keys.size());
    for (const api::UserKey& key : user.keys) {
        rows.append({key.group.id.text(),
                     {{key.isRegroup ? tr("%1 (regroup)").arg(key.group.name) : key.group.name, Face::Medium},
                      {key.keyId.isEmpty() ? tr("No key") : key.keyId, Face::Mono, Token::Muted},
                      stateCell(key.state),
                      {Wording::moment(key.since, now), Face::Mono, Token::Muted},
                      {Wording::phrase(key.reason), Face::Body, Token::Muted}}});
    }
    return rows;
}

QList<CellRow> UserRows::sent(const api::UserDetails& user, Instant now)
{
    QList<CellRow> rows;
    rows.reserve(user.sent.size());
    for (const api::SentKey& key : user.sent) {
        rows.append({QStringList{key.keyId, key.group.id.text(), QString::number(key.radio),
                                 QString::number(key.firstSent.time_since_epoch().count())}
                         .join(u' '),
                     {{Wording::dateAndTime(key.firstSent), Face::Mono, Token::Muted},
                      {key.group.name, Face::Medium},
                      {key.keyId, Face::Mono, Token::Muted},
                      KeyRows::stateCell(key.keyState),
                      {radioName(user, key.radio)},
                      stateCell(key.state),
                      {Wording::moment(key.since, now), Face::Mono, Token::Muted},
                      {Wording::phrase(key.reason), Face::Body, Token::Muted}}});
    }
    return rows;
}

} // namespace muster::ui
