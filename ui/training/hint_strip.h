#pragma once

#include "ui/session/actions.h"
#include "ui/session/preferences.h"
#include "ui/session/session.h"
#include "ui/widgets/label.h"

namespace muster::ui {

/// Leads a newcomer through a regroup and a lock-out. A hint gives way to the next when the site shows it done.
class HintStrip : public QFrame {
    Q_OBJECT

public:
    HintStrip(const Session& session, const Actions& actions, Preferences& preferences);

    /// The next strip begins with the first hint.
    static void startOver(Preferences& preferences);

private:
    enum class Step { Regroup, SwitchOn, LockOut, EndRegroup, Explore };

    Step step() const;
    bool isDone(Step step) const;
    static QString hintFor(Step step);
    void advance();

    const Session& m_session;
    Preferences& m_preferences;
    Label* m_count;
    Label* m_hint;
};

} // namespace muster::ui
