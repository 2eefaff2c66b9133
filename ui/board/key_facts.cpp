#include "ui/board/key_facts.h"

#include "ui/theme/wording.h"
#include "ui/widgets/form.h"

namespace muster::ui {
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

} // namespace muster::ui
