#include "ui/training/hint_strip.h"

#include "ui/widgets/button.h"
#include "ui/widgets/form.h"

namespace muster::ui {
namespace {

constexpr const char* hintStepKey = "training/step";
constexpr const char* hintsShownKey = "training/hints";

} // namespace

HintStrip::HintStrip(const Session& session, const Actions& actions, Preferences& preferences)
    : m_session(session),
      m_preferences(preferences),
      m_count(new Label({}, Face::Strong, Token::Accent)),
      m_hint(new Label({}, Face::Body, Token::Text, Label::Fit::Wrap))
{
    setObjectName("hints");
    m_count->setObjectName("hintCount");
    m_hint->setObjectName("hint");
    QHBoxLayout* layout = row(this, 14, {16, 5, 12, 5});
    layout->addWidget(m_count);
    layout->addWidget(m_hint, 1);
    layout->addWidget(new Button(actions.showRadios, Button::Kind::Link));
    layout->addWidget(new Button(actions.showHints, Button::Kind::Link));

    actions.showHints->setEnabled(true);
    actions.showHints->setChecked(preferences.value(hintsShownKey, true).toBool());
    if (!actions.showHints->isChecked()) {
        hide();
    }
    connect(actions.showHints, &QAction::triggered, this, [this](bool shown) {
        m_preferences.set(hintsShownKey, shown);
        setVisible(shown);
    });
    connect(&session, &Session::boardChanged, this, &HintStrip::advance);
    connect(&session, &Session::usersChanged, this, &HintStrip::advance);
    advance();
}

void HintStrip::startOver(Preferences& preferences)
{
    preferences.set(hintStepKey, 0);
    preferences.set(hintsShownKey, true);
}

HintStrip::Step HintStrip::step() const
{
    return static_cast<Step>(m_preferences.number(hintStepKey, 0, 0, static_cast<int>(Step::Explore)));
}

bool HintStrip::isDone(Step step) const
{
    const auto isRegroup = [](const api::GroupSummary& group) { return group.regroup.has_value(); };
    const auto isAwaited = [](const api::GroupSummary& group) {
        return group.regroup && group.tally[HoldingState::Pending] + group.tally[HoldingState::Sent] > 0;
    };
    const auto isLockedOut = [](const api::UserSummary& user) { return user.lockedOut.has_value(); };
    switch (step) {
    case Step::Regroup: return std::ranges::any_of(m_session.groups(), isRegroup);
    case Step::SwitchOn: return std::ranges::none_of(m_session.groups(), isAwaited);
    case Step::LockOut: return std::ranges::any_of(m_session.users(), isLockedOut);
    case Step::EndRegroup: return std::ranges::none_of(m_session.groups(), isRegroup);
    case Step::Explore: break;
    }
    return false;
}

QString HintStrip::hintFor(Step step)
{
    switch (step) {
    case Step::Regroup:
        return tr("A fire needs ambulances. Press Ctrl+R, tick Fire North and EMS Central, and regroup them.");
    case Step::SwitchOn:
        return tr(
            "Members who stay Pending cannot hear the regroup: their radios are off. Press F9 and switch them on.");
    case Step::LockOut: return tr("Engine 3 has lost its radio. Press Ctrl+L, tick Engine 3, and lock it out.");
    case Step::EndRegroup:
        return tr("The lost radio's keys are replaced. The fire is out: select the regroup and choose End regroup.");
    case Step::Explore: break;
    }
    return tr("That was a whole incident. Now press F9, make a radio misbehave, and rotate the key of its group.");
}

void HintStrip::advance()
{
    while (m_session.hasBoard() && isDone(step())) {
        m_preferences.set(hintStepKey, static_cast<int>(step()) + 1);
    }
    m_count->setText(tr("Hint %1 of %2").arg(static_cast<int>(step()) + 1).arg(static_cast<int>(Step::Explore) + 1));
    m_hint->setText(hintFor(step()));
}

} // namespace muster::ui
