#pragma once

#include "ui/session/actions.h"
#include "ui/session/session.h"
#include "ui/widgets/button.h"
#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"

namespace muster::ui {

/// What a new site still needs, with the way to it: members, a preconfigured group that has them all, and radios. It
/// goes by the site's state alone, and is hidden while nothing is lacking.
class NextStepStrip : public QFrame {
    Q_OBJECT

public:
    NextStepStrip(Session& session, const Actions& actions);

private:
    struct Step {
        QString text;
        QAction* action = nullptr;
        QString verb;
    };

    /// The most pressing first.
    QList<Step> steps() const;
    void takeBoard();
    void countOutsiders();
    void review();

    const Session& m_session;
    const Actions& m_actions;
    Label* m_text;
    Button* m_remedy;
    QAction* m_action = nullptr;
    QSet<QString> m_preconfiguredNames;
    bool m_anybodyHasAnswered = false;
    /// The members who are in no preconfigured group. Empty until the users are known.
    std::optional<int> m_outsiders;
    QStringList m_dismissed;
};

} // namespace muster::ui
