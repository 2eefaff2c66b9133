#include "ui/board/state_chips.h"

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

} // namespace muster::ui
