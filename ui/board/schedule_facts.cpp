#include "ui/board/schedule_facts.h"

#include "model/text.h"
#include "ui/theme/wording.h"
#include "ui/widgets/form.h"

namespace muster::ui {

ScheduleFacts::ScheduleFacts()
{
    setProperty("kind", "card");
    QHBoxLayout* cells = row(this, 0);
    m_next = Fact(cells, "next", 25);
    m_rotation = Fact(cells, "rotation", 22);
    m_expiry = Fact(cells, "expiry", 24);
    m_format = Fact(cells, "format", 29);
}

void ScheduleFacts::showGroup(const api::GroupSummary& group, Instant now)
{
    m_next.linkTo(group.nextKey ? group.nextKey->id : QString());
    m_format.linkTo(group.floorKey ? group.floorKey->id : QString());
    showNextKey(group);
    showRotation(group, now);
    showExpiry(group, now);
    showFormat(group);
}

void ScheduleFacts::showNextKey(const api::GroupSummary& group)
{
    const QString caption = tr("Next key");
    if (!group.nextKey) {
        m_next.set(caption, group.rotationDue ? tr("Not sent yet") : tr("None"),
                   group.rotationDue ? tr("It goes out ahead of the rotation") : QString());
        return;
    }
    const Tally& tally = group.nextKey->tally;
    const int ready = tally[HoldingState::Confirmed] + tally[HoldingState::Acknowledged];
    m_next.set(caption, tr("%1 of %2 ready").arg(ready).arg(group.memberCount), tr("GMK-ID %1").arg(group.nextKey->id),
               Face::Mono, ready == group.memberCount ? Token::Good : Token::Warning);
}

void ScheduleFacts::showRotation(const api::GroupSummary& group, Instant now)
{
    const QString caption = tr("Next rotation");
    const std::chrono::seconds interval = group.settings->rotationInterval;
    if (group.rotationHeldBy) {
        m_rotation.set(caption, tr("Held by an emergency"), tr("In %1").arg(group.rotationHeldBy->name), Face::Small,
                       Token::Warning);
    } else if (group.rotationDue) {
        const QString wait = Wording::age(now, *group.rotationDue);
        m_rotation.set(caption, Wording::moment(*group.rotationDue, now),
                       interval.count() == 0 ? tr("In %1").arg(wait)
                                             : tr("In %1 · %2").arg(wait, intervalText(interval)));
    } else {
        m_rotation.set(caption, tr("None"), group.key ? tr("It never rotates by itself") : QString());
    }
}

void ScheduleFacts::showExpiry(const api::GroupSummary& group, Instant now)
{
    const QString caption = tr("Current key expires");
    if (group.key && group.key->expires) {
        m_expiry.set(caption, Wording::moment(*group.key->expires, now),
                     tr("In %1").arg(Wording::age(now, *group.key->expires)));
    } else {
        m_expiry.set(caption, group.key ? tr("Never") : QString(), {});
    }
}

void ScheduleFacts::showFormat(const api::GroupSummary& group)
{
    if (group.floorKey) {
        m_format.set(tr("Floor key, in the draft format"), tr("GMK-ID %1").arg(group.floorKey->id),
                     tr("check value %1").arg(group.floorKey->checkValue), Face::Mono);
    } else {
        m_format.set(tr("Key format"), group.settings->format == GroupFormat::Draft ? tr("Draft") : tr("Standard"),
                     group.settings->splitKeys ? tr("Separate media and floor keys")
                                               : tr("One key for media and floor"));
    }
}

} // namespace muster::ui
