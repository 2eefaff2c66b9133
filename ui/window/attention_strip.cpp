#include "ui/window/attention_strip.h"

#include "ui/theme/wording.h"
#include "ui/widgets/form.h"
#include "ui/window/emergency_banner.h"

namespace muster::ui {

AttentionStrip::AttentionStrip(Session& session)
    : m_session(session), m_mark(new MarkView(session.theme())), m_headline(new Label({}, Face::Strong))
{
    constexpr int mostShown = 2;
    setObjectName("attention");
    setFixedHeight(fontMetrics().height() + 23);
    m_headline->setObjectName("attentionHeadline");
    QHBoxLayout* layout = row(this, 6, {16, 0, 16, 0});
    layout->addWidget(m_mark);
    layout->addWidget(m_headline);
    for (int place = 0; place < mostShown; ++place) {
        const Place parts{divider(), new Label({}, Face::Body, Token::Text, Label::Fit::Elide),
                          new Button(QString("showConcern%1").arg(place), tr("Show"), Button::Kind::Link)};
        parts.divider->setFixedHeight(fontMetrics().height());
        parts.text->setObjectName(QString("concern%1").arg(place));
        layout->addSpacing(4);
        layout->addWidget(parts.divider);
        layout->addSpacing(4);
        layout->addWidget(parts.text);
        layout->addWidget(parts.show);
        connect(parts.show, &Button::clicked, this, [this, place] {
            const Concern concern = m_concerns.at(place);
            emit m_session.groupWanted(concern.group, concern.state);
        });
        m_places.append(parts);
    }
    layout->addStretch();
    connect(&session, &Session::boardChanged, this, &AttentionStrip::review);
    connect(&session, &Session::siteChanged, this, &AttentionStrip::review);
    connect(&session, &Session::staleChanged, this, &AttentionStrip::review);
    review();
}

// A radio that is off is everyday in a group, but in a regroup it is somebody missing from an incident.
QList<AttentionStrip::Concern> AttentionStrip::concernsAbout(const api::GroupSummary& group) const
{
    QList<Concern> concerns;
    const auto add = [&](Concern::Kind kind, const QString& text, std::optional<HoldingState> state = {}) {
        concerns.append({kind, text.arg(group.name), group.id, state});
    };
    if (group.emergency) {
        add(Concern::Kind::Emergency, tr("%1 is in emergency."));
    }
    const Tally tally = m_session.rejections().tallyOf(group);
    if (!group.key) {
        add(Concern::Kind::NoKey, tr("%1 has no key."));
    } else if (const int rejected = tally[HoldingState::Rejected]; rejected > 0) {
        add(Concern::Kind::Rejected, tr("%n member(s) cannot use the key of %1.", nullptr, rejected),
            HoldingState::Rejected);
    } else if (group.check && group.check->failed > 0) {
        add(Concern::Kind::FailedCheck, tr("%n member(s) failed the radio check on %1.", nullptr, group.check->failed));
    } else if (const int pending = tally[HoldingState::Pending]; pending > 0 && group.regroup) {
        add(Concern::Kind::Stragglers, tr("The key of %1 has yet to reach %n member(s).", nullptr, pending),
            HoldingState::Pending);
    }
    return concerns;
}

void AttentionStrip::review()
{
    m_concerns.clear();
    if (const std::optional<Instant> since = m_session.staleSince()) {
        setHeadline(Token::Danger, Mark::Cross,
                    tr("No link to the site since %1. What you see may be stale.").arg(Wording::timeOfDay(*since)));
    } else {
        for (const api::GroupSummary* group : m_session.groupsInOrder()) {
            for (const Concern& concern : concernsAbout(*group)) {
                m_concerns.insert(std::ranges::upper_bound(m_concerns, concern.kind, {}, &Concern::kind), concern);
            }
        }
        if (m_concerns.isEmpty()) {
            setHeadline(Token::Muted, m_session.hasBoard() ? Mark::Tick : Mark::Clock,
                        m_session.hasBoard() ? calmHeadline() : tr("Asking the site…"));
        } else {
            setHeadline(m_concerns.first().kind == Concern::Kind::NoKey ? Token::Danger : Token::Warning, Mark::Alert,
                        m_concerns.size() == 1 ? tr("1 needs attention")
                                               : tr("%1 need attention").arg(m_concerns.size()));
        }
    }
    showConcerns();
}

void AttentionStrip::showConcerns()
{
    for (qsizetype place = 0; place < m_places.size(); ++place) {
        const bool isUsed = place < m_concerns.size();
        const Place& parts = m_places.at(place);
        parts.text->setText(isUsed ? m_concerns.at(place).text : QString());
        parts.show->setAccessibleDescription(parts.text->text());
        parts.divider->setVisible(isUsed && place > 0);
        parts.show->setVisible(isUsed);
    }
}

QString AttentionStrip::calmHeadline() const
{
    if (std::ranges::any_of(m_session.groups(), EmergencyBanner::isAbout)) {
        return tr("Nothing else needs attention");
    }
    const int offline = m_session.site().radiosEnrolled - m_session.site().radiosOnline;
    return offline > 0 ? tr("No alerts · %n radio(s) offline", nullptr, offline) : tr("Nothing needs attention");
}

void AttentionStrip::setHeadline(Token tone, Mark mark, const QString& text)
{
    setTone(this, tone);
    setTone(m_headline, tone);
    m_mark->setMark(mark, tone);
    m_headline->setFace(tone == Token::Muted ? Face::Body : Face::Strong);
    m_headline->setText(text);
}

} // namespace muster::ui
