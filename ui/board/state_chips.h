#pragma once

#include "ui/theme/marks.h"
#include "ui/widgets/button.h"

#include <QMap>

namespace muster::ui {

/// Counts the members in each key state, and narrows the table to one.
class StateChips : public QWidget {
    Q_OBJECT

public:
    explicit StateChips(const Theme& theme);

    void setTally(const Tally& tally);
    /// Empty for all.
    void choose(std::optional<HoldingState> state);

signals:
    void chosen(std::optional<muster::HoldingState> state);

private:
    Button* addChip(const QString& name, std::optional<HoldingState> state);

    Button* m_all;
    QMap<HoldingState, Button*> m_chips;
    Tally m_tally;
};

} // namespace muster::ui
