#pragma once

#include "ui/session/session.h"
#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"

namespace muster::ui {

/// The window's last line: the site, its radios, what was last done here, the operator and the time.
class StatusStrip : public QFrame {
    Q_OBJECT

public:
    StatusStrip(const Session& session, const QString& operatorName);

private:
    void showSite();
    void showTime();

    const Session& m_session;
    MarkView* m_mark;
    Label* m_site;
    Label* m_radios;
    Label* m_done;
    Label* m_training;
    Label* m_time;
};

} // namespace muster::ui
