#include "ui/start/next_step_strip.h"

#include "ui/session/roles.h"
#include "ui/widgets/form.h"

namespace muster::ui {

NextStepStrip::NextStepStrip(Session& session, const Actions& actions)
    : m_session(session),
      m_actions(actions),
      m_text(new Label({}, Face::Body, Token::Text, Label::Fit::Wrap)),
      m_remedy(new Button("takeNextStep", {}, Button::Kind::Link))
{
    setObjectName("nextStepStrip");
    setTone(this, Token::Accent);
    m_text->setObjectName("nextStep");
    auto* dismiss = new Button("hideNextStep", tr("Hide"), Button::Kind::Link);
    QHBoxLayout* layout = row(this, 8, {16, 5, 12, 5});
    layout->addWidget(new MarkView(session.theme(), Mark::Info, Token::Accent));
    layout->addWidget(m_text, 1);
    layout->addWidget(m_remedy);
    layout->addWidget(dismiss);
    hide();

    connect(m_remedy, &Button::clicked, this, [this] { m_action->trigger(); });
    connect(dismiss, &Button::clicked, this, [this] {
        m_dismissed.append(m_text->text());
        review();
    });
    connect(&session, &Session::siteChanged, this, &NextStepStrip::review);
    connect(&session, &Session::roleChanged, this, &NextStepStrip::review);
    connect(&session, &Session::boardChanged, this, &NextStepStrip::takeBoard);
    connect(&session, &Session::usersChanged, this, &NextStepStrip::countOutsiders);
}

void NextStepStrip::takeBoard()
{
    QSet<QString> names;
    m_anybodyHasAnswered = false;
    for (const api::GroupSummary& group : m_session.groups()) {
        if (group.preconfigured) {
            names.insert(group.name);
        }
        m_anybodyHasAnswered =
            m_anybodyHasAnswered || group.tally[HoldingState::Confirmed] + group.tally[HoldingState::Acknowledged] > 0;
    }
    if (std::exchange(m_preconfiguredNames, names) != names && m_outsiders) {
        countOutsiders();
    } else {
        review();
    }
}

void NextStepStrip::countOutsiders()
{
    const auto isPreconfigured = [this](const QString& group) { return m_preconfiguredNames.contains(group); };
    m_outsiders = static_cast<int>(std::ranges::count_if(m_session.users(), [&](const api::UserSummary& user) {
        return !user.lockedOut && std::ranges::none_of(user.groups, isPreconfigured);
    }));
    review();
}

QList<NextStepStrip::Step> NextStepStrip::steps() const
{
    const api::SiteStatusView& site = m_session.site();
    QList<Step> steps;
    if (!m_outsiders || site.training || site.restoredFrom) {
        return steps;
    }
    if (m_session.users().isEmpty()) {
        steps.append({tr("The site has no members yet."), m_actions.importRoster, tr("Import a roster…")});
        return steps;
    }
    if (m_preconfiguredNames.isEmpty()) {
        steps.append({tr("Nobody can be regrouped until the site has a preconfigured group."),
                      m_actions.groupOfEveryone, tr("Make a group of everyone…")});
    } else if (*m_outsiders > 0) {
        steps.append({tr("%n member(s) in no preconfigured group cannot join a seeded regroup.", nullptr, *m_outsiders),
                      m_actions.groupOfEveryone, tr("Add to the group of everyone…")});
    }
    if (site.radiosEnrolled == 0) {
        steps.append({tr("No radio is enrolled yet."), m_actions.enrolAll, tr("Make enrolment files…")});
    } else if (site.radiosOnline == 0 && !m_anybodyHasAnswered) {
        steps.append({tr("The site is ready. Load each enrolment file into its radio: members turn to Confirmed as "
                         "their radios get their keys."),
                      m_actions.regroup, tr("Regroup…")});
    }
    return steps;
}

void NextStepStrip::review()
{
    QList<Step> open = steps();
    open.removeIf([this](const Step& step) { return m_dismissed.contains(step.text); });
    if (!open.isEmpty()) {
        const Step& step = open.first();
        m_action = step.action;
        m_text->setText(step.text);
        m_remedy->setText(step.verb);
        m_remedy->setVisible(Roles::mayUse(m_session.role(), step.action));
        m_remedy->setAccessibleDescription(step.text);
    }
    setVisible(!open.isEmpty());
}

} // namespace muster::ui
