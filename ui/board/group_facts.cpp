#include "ui/board/group_facts.h"

#include "model/text.h"
#include "ui/theme/wording.h"
#include "ui/widgets/form.h"
#include "ui/widgets/label.h"

namespace muster::ui {

StateChips::StateChips(const Theme& theme)
{
    row(this, 6);
    m_all = addChip("all", std::nullopt);
    for (const char* name : namesOf(HoldingState{})) {
        const auto state = named<HoldingState>(name);
        Button* chip = addChip(name, state);
        chip->setIcon(markIcon(theme, markOf(state), toneOf(state)));
        chip->setIconSize(QSize(fontMetrics().height(), fontMetrics().height() - 3));
        setTone(chip, toneOf(state));
        m_chips.insert(state, chip);
    }
    choose(std::nullopt);
}

Button* StateChips::addChip(const QString& name, std::optional<HoldingState> state)
{
    auto* chip = new Button(name + "Chip", {}, Button::Kind::Chip);
    chip->setCheckable(true);
    layout()->addWidget(chip);
    connect(chip, &Button::clicked, this, [this, state](bool checked) { choose(checked ? state : std::nullopt); });
    return chip;
}

void StateChips::setTally(const Tally& tally)
{
    m_tally = tally;
    int all = 0;
    for (const auto& [state, chip] : m_chips.asKeyValueRange()) {
        all += tally[state];
        chip->setText(tr("%1 %2").arg(Wording::state(state)).arg(tally[state]));
        chip->setVisible(tally[state] > 0 || chip->isChecked());
    }
    m_all->setText(tr("All %1").arg(all));
}

void StateChips::choose(std::optional<HoldingState> state)
{
    m_all->setChecked(!state);
    for (const auto& [each, chip] : m_chips.asKeyValueRange()) {
        chip->setChecked(each == state);
    }
    setTally(m_tally);
    emit chosen(state);
}

namespace {

QString madeWhen(const api::KeyView& key, Instant now)
{
    return KeyFacts::tr("%1, made %2").arg(Wording::ordinal(key.ordinal), Wording::moment(key.created, now));
}

} // namespace

KeyFacts::KeyFacts(const Theme& theme)
    : m_holders(new Label({}, Face::Title, Token::Text, Label::Fit::Elide)), m_bar(new TallyBar(theme))
{
    setProperty("kind", "card");
    m_holders->setObjectName("holders");
    QHBoxLayout* cells = row(this, 0);
    QBoxLayout* keyStatus = Fact::addCell(cells, 25);
    keyStatus->addWidget(new Label(tr("Hold the current key"), Face::Small, Token::Muted, Label::Fit::Elide));
    keyStatus->addWidget(m_holders);
    keyStatus->addSpacing(4);
    keyStatus->addWidget(m_bar);
    m_basis = Fact(cells, "basis", 22);
    m_key = Fact(cells, "key", 24);
    m_reach = Fact(cells, "reach", 29);
}

void KeyFacts::showGroup(const api::GroupSummary& group, const Tally& tally, std::optional<int> outsiders, Instant now)
{
    m_holders->setText(tr("%1 of %2").arg(group.tally[HoldingState::Confirmed]).arg(group.memberCount));
    m_bar->setTally(tally);
    const QString keyId = group.key ? group.key->id : QString();
    const bool isInherited = group.regroup && group.regroup->keying != Keying::Seeded;
    m_basis.linkTo(group.regroup ? group.regroup->gmkId : keyId);
    m_key.linkTo(group.regroup && !isInherited ? keyId : QString());
    if (group.regroup && group.regroup->keying == Keying::TemporaryGroup) {
        showOwnKey(group, now);
        showDomains(group);
    } else if (group.regroup) {
        showRegroupKey(group, outsiders, now);
    } else {
        showOwnKey(group, now);
    }
}

void KeyFacts::showOwnKey(const api::GroupSummary& group, Instant now)
{
    m_basis.set(tr("Services"), Wording::services(group.services),
                group.key ? tr("GMK-ID %1").arg(group.key->id) : QString(), Face::Mono);
    if (group.key) {
        m_key.set(tr("Group key"), madeWhen(*group.key, now), tr("check value %1").arg(group.key->checkValue),
                  Face::Mono);
    } else {
        m_key.set(tr("Group key"), tr("No key"), tr("Rotate to make one"), Face::Small, Token::Danger);
    }
    if (group.regroupedInto) {
        m_reach.set(tr("Regroup"), tr("In %1").arg(group.regroupedInto->name), tr("Its members share that key too"));
    } else if (group.preconfigured) {
        m_reach.set(tr("Regroup"), tr("Preconfigured"), tr("Regroups make their keys from this one"));
    } else {
        m_reach.set(tr("Regroup"), tr("Not regrouped"), {});
    }
}

void KeyFacts::showDomains(const api::GroupSummary& group)
{
    const api::RegroupView& regroup = *group.regroup;
    const bool isOurs = regroup.primary.isEmpty();
    if (group.key && group.key->exposed) {
        m_key.set(tr("Group key"), tr("Exposed"), tr("A new one has been asked for"), Face::Small, Token::Danger);
    } else if (!group.key && !isOurs) {
        m_key.set(tr("Group key"), tr("No key"), tr("%1 has sent none").arg(regroup.primary), Face::Small,
                  Token::Danger);
    }
    if (!regroup.outOfTouch.isEmpty()) {
        m_reach.set(tr("Partners"), tr("No link to %1").arg(Wording::list(regroup.outOfTouch)),
                    tr("The two sides may have different keys"), Face::Small, Token::Warning);
    } else if (!isOurs) {
        m_reach.set(tr("Partners"), tr("Keyed by %1").arg(regroup.primary), tr("Only this site's members are shown"));
    } else if (!regroup.partnerGroups.isEmpty()) {
        m_reach.set(tr("Partners"), tr("%n group(s)", nullptr, static_cast<int>(regroup.partnerGroups.size())),
                    tr("Their own sites see who has the key"));
    } else {
        m_reach.set(tr("Who else holds the GMK"), tr("Nobody"), tr("It was made for this regroup"));
    }
}

void KeyFacts::showRegroupKey(const api::GroupSummary& group, std::optional<int> outsiders, Instant now)
{
    const api::RegroupView& regroup = *group.regroup;
    const bool isSeeded = regroup.keying == Keying::Seeded;
    m_basis.set(tr("Preconfigured group"), regroup.preconfiguredGroup.name,
                regroup.gmkId.isEmpty() ? tr("has no key") : tr("GMK-ID %1").arg(regroup.gmkId), Face::Mono);
    if (!group.key) {
        m_key.set(tr("Regroup key"), tr("No key"), tr("Rotate %1").arg(regroup.preconfiguredGroup.name), Face::Small,
                  Token::Danger);
    } else if (isSeeded) {
        m_key.set(tr("Regroup seed"), madeWhen(*group.key, now), tr("check value %1").arg(group.key->checkValue),
                  Face::Mono);
    } else {
        m_key.set(tr("Regroup key"), tr("Inherited"), tr("The GMK itself, with no seed"));
    }

    const QString caption = tr("Who else holds the GMK");
    if (!outsiders || !group.key) {
        m_reach.set(caption, {}, {});
    } else if (*outsiders == 0) {
        m_reach.set(caption, tr("Nobody"), {});
    } else {
        m_reach.set(caption, tr("%n member(s)", nullptr, *outsiders),
                    isSeeded ? tr("None of them was sent this seed") : tr("All of them can listen"), Face::Small,
                    isSeeded ? Token::Text : Token::Warning);
    }
}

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
