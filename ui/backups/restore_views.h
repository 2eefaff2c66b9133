#pragma once

#include "ui/dialogs/change_dialog.h"
#include "ui/session/actions.h"
#include "ui/session/session.h"
#include "ui/start/site_dialogs.h"

#include <QFrame>

namespace muster::ui {

class RestoreDialog : public SiteDialog {
    Q_OBJECT

public:
    RestoreDialog(const Theme& theme, Worker& worker, const SiteOpener& opener, QWidget* parent);

protected:
    void confirm() override;

private:
    const SiteOpener& m_opener;
    PathField* m_file;
    QCheckBox* m_drill;
};

/// Stands over every page of a drill, so that nobody takes it for the real site.
class DrillBanner : public QFrame {
    Q_OBJECT

public:
    explicit DrillBanner(const Session& session);
};

/// Stands over every page for as long as a site on hold serves no radio.
class HoldBanner : public QFrame {
    Q_OBJECT

public:
    HoldBanner(const Session& session, const Actions& actions);
};

/// Neither choice is ticked beforehand: only the administrator knows what happened after the backup.
class ReleaseDialog : public ChangeDialog {
    Q_OBJECT

public:
    ReleaseDialog(Session& session, Instant backupTaken, QWidget* parent);
};

} // namespace muster::ui
