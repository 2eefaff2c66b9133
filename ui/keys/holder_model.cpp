#include "ui/keys/holder_model.h"

#include "ui/tables/member_model.h"

namespace muster::ui {

HolderModel::HolderModel(QObject* parent)
    : RecordModel({tr("Given to"), tr("How"), tr("When (UTC)"), tr("Confirmed"), tr("Dropped"), tr("Last known")},
                  parent)
{
}

Cell HolderModel::cell(const api::KeyHolder& holder, Column column)
{
    const auto time = [](std::optional<Instant> instant) {
        return Cell{instant ? Wording::dateAndTime(*instant) : QString(), Face::Mono, Token::Muted};
    };
    switch (column) {
    case Name:
        return holder.user ? Cell{holder.user->name, Face::Medium}
                           : Cell{tr("Others, or nobody"), Face::Medium, Token::Warning, Mark::Alert};
    case How: return {how(holder.how)};
    case Sent: return time(holder.sent);
    case Confirmed: return time(holder.confirmed);
    case Dropped: return time(holder.dropped);
    case State: break;
    }
    return holder.state ? stateCell(*holder.state) : Cell();
}

QString HolderModel::rowKey(const api::KeyHolder& holder)
{
    return QString("%1 %2 %3")
        .arg(holder.radio.value_or(0))
        .arg(holder.sent.value_or(Instant()).time_since_epoch().count())
        .arg(holder.user ? holder.user->id.text() : QString());
}

QString HolderModel::how(api::HeldBy how)
{
    switch (how) {
    case api::HeldBy::Sent: return tr("Sent to a radio");
    case api::HeldBy::Exported: return tr("Exported");
    case api::HeldBy::Relayed: return tr("Sent to a partner");
    case api::HeldBy::NotOnRecord: break;
    }
    return tr("Not on record");
}

bool HolderModel::isShown(const api::KeyHolder& holder) const
{
    return !holder.user || matches({holder.user->name, holder.user->id.text()});
}

} // namespace muster::ui
