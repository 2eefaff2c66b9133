#include "ui/window/attention_strip.h"

#include "ui/theme/wording.h"
#include "ui/widgets/form.h"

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
std::optional<AttentionStrip::Concern> AttentionStrip::concernAbout(const api::GroupSummary& group)
{
    if (!group.key) {
        return Concern{Concern::Kind::NoKey, tr("%1 has no key.").arg(group.name), group.id};
    }
    if (const int count = group.tally[HoldingState::Rejected]; count > 0) {
        return Concern{Concern::Kind::Rejected,
                       tr("%n member(s) cannot use the key of %1.", nullptr, count).arg(group.name), group.id,
                       HoldingState::Rejected};
    }
    if (const int count = group.tally[HoldingState::Pending]; count > 0 && group.regroup) {
        return Concern{Concern::Kind::Stragglers,
                       tr("The key of %1 has yet to reach %n member(s).", nullptr, count).arg(group.name), group.id,
                       HoldingState::Pending};
    }
    return std::nullopt;
}

void AttentionStrip::review()
{
    m_concerns.clear();
    if (const std::optional<Instant> since = m_session.staleSince()) {
        setHeadline(Token::Danger, Mark::Cross,
                    tr("No link to the site since %1. What you see may be stale.").arg(Wording::timeOfDay(*since)));
    } else {
        for (const api::GroupSummary* group : m_session.groupsInOrder()) {
            if (std::optional<Concern> concern = concernAbout(*group)) {
                m_concerns.insert(std::ranges::upper_bound(m_concerns, concern->kind, {}, &Concern::kind), *concern);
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
