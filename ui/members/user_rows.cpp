#include "ui/members/user_rows.h"

#include "ui/keys/holder_model.h"
#include "ui/keys/key_rows.h"
#include "ui/tables/member_model.h"

namespace muster::ui {

QString UserRows::radioName(const QList<api::RadioView>& radios, int number)
{
    const auto radio = std::ranges::find(radios, number, &api::RadioView::number);
    return radio == radios.end() ? tr("A void radio") : tr("Radio %1").arg(radio - radios.begin() + 1);
}

QString UserRows::step(StartUpStep step)
{
    switch (step) {
    case StartUpStep::SignIn: return tr("Sign-in");
    case StartUpStep::IdentityKeys: return tr("Identity keys");
    case StartUpStep::Configuration: return tr("Configuration");
    case StartUpStep::Authorisation: return tr("Authorisation");
    case StartUpStep::GroupKeys: return tr("Group keys");
    case StartUpStep::Affiliation: break;
    }
    return tr("Affiliation");
}

Cell UserRows::link(const api::RadioView& radio, Instant now)
{
    if (radio.online) {
        return {tr("Online"), Face::Body, Token::Good, Mark::Dot};
    }
    if (radio.startUp.refusal) {
        return {tr("Turned away"), Face::Body, Token::Danger, Mark::Cross};
    }
    if (!radio.inUse && radio.lastSeen) {
        return {tr("Signed off"), Face::Body, Token::Muted, Mark::Dash};
    }
    return {radio.lastSeen ? tr("Off since %1").arg(Wording::roughly(*radio.lastSeen, now)) : tr("Never connected"),
            Face::Body, Token::Warning, Mark::Ring};
}

Cell UserRows::progress(const api::StartUpView& startUp)
{
    return {startUp.reached ? step(*startUp.reached) : tr("Nothing yet"), Face::Body, Token::Muted};
}

QList<CellRow> UserRows::radios(const api::UserDetails& user, Instant now)
{
    QList<CellRow> rows;
    rows.reserve(user.radios.size() + 1);
    for (const api::RadioView& radio : user.radios) {
        const QString since =
            radio.credential == Credential::Enrolment ? tr("%1\nEnrolled %2") : tr("%1\nFirst signed in %2");
        const Cell name{.text = radioName(user.radios, radio.number),
                        .face = Face::Medium,
                        .toolTip = since.arg(radio.clientId, Wording::dateAndTime(radio.enrolled))};
        rows.append({radio.clientId, {name, link(radio, now), progress(radio.startUp)}});
    }
    if (user.startUp) {
        const Cell state = user.startUp->refusal ? link({.startUp = *user.startUp}, now)
                                                 : Cell{tr("Starting up"), Face::Body, Token::Accent, Mark::Clock};
        rows.append({QStringLiteral("new"), {{tr("A handset"), Face::Medium}, state, progress(*user.startUp)}});
    }
    return rows;
}

QString UserRows::refusal(const QString& who, const api::Refusal& refusal, Instant now)
{
    const QString remedy =
        refusal.dialect ? tr("Its request has the form of the dialect “%1”. If that is its maker's, choose Change and "
                             "set that dialect.")
                              .arg(nameOf(*refusal.dialect))
                        : refusal.remedy;
    return tr("%1 was turned away at the step “%2” (%3). %4 %5")
        .arg(who, step(refusal.step), Wording::roughly(refusal.time, now), refusal.cause, remedy)
        .trimmed();
}

QString UserRows::refusals(const api::UserDetails& user, Instant now)
{
    QStringList lines;
    for (const api::RadioView& radio : user.radios) {
        if (radio.startUp.refusal) {
            lines.append(refusal(radioName(user.radios, radio.number), *radio.startUp.refusal, now));
        }
    }
    if (user.startUp && user.startUp->refusal) {
        lines.append(refusal(tr("A handset"), *user.startUp->refusal, now));
    }
    return lines.join(u'\n');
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
                      affiliationCell(key.affiliated),
                      {Wording::moment(key.since, now), Face::Mono, Token::Muted},
                      {Wording::phrase(Wording::reason(key.reasonCode, key.reason)), Face::Body, Token::Muted}}});
    }
    return rows;
}

QList<CellRow> UserRows::held(const QList<api::RadioView>& radios, const QList<api::HeldKey>& keys)
{
    QList<CellRow> rows;
    rows.reserve(keys.size());
    for (const api::HeldKey& held : keys) {
        rows.append({QStringList{held.key.id, held.key.group.id.text(), QString::number(held.key.ordinal),
                                 HolderModel::rowKey(held)}
                         .join(u' '),
                     {HolderModel::cell(held, HolderModel::Sent),
                      {held.key.group.name, Face::Medium},
                      {held.key.id, Face::Mono, Token::Muted},
                      KeyRows::stateCell(held.key.state),
                      {held.radio ? radioName(radios, *held.radio) : tr("A file")},
                      HolderModel::cell(held, HolderModel::State),
                      HolderModel::cell(held, HolderModel::Confirmed),
                      HolderModel::cell(held, HolderModel::Dropped)}});
    }
    return rows;
}

} // namespace muster::ui
