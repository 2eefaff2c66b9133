#pragma once

#include "ui/dialogs/commands.h"

namespace muster::ui {

class AuditPage;

/// The Reports menu.
class ReportCommands : public Commands {
    Q_OBJECT

public:
    ReportCommands(Session& session, const Actions& actions, const AuditPage& audit, QWidget* view);

private:
    Dialog* groupDialog() const;
    Dialog* siteDialog() const;
    Dialog* auditDialog(const AuditPage& audit) const;
};

} // namespace muster::ui
