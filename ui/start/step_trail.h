#pragma once

#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"

namespace muster::ui {

enum class SetupStep { Domain, Network, Passphrase, Roster, Everyone, Enrolment };

/// The steps of creating a site, and which of them is at hand.
class StepTrail : public QWidget {
    Q_OBJECT

public:
    StepTrail(const Theme& theme, SetupStep current, const QList<SetupStep>& skipped = {});

    void turnTo(SetupStep current);

private:
    QList<SetupStep> m_skipped;
    QList<std::pair<MarkView*, Label*>> m_steps;
};

} // namespace muster::ui
