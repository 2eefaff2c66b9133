#pragma once

#include "ui/dialogs/dialog.h"
#include "ui/session/session.h"

namespace muster::ui {

/// Which of the site's parts have given way to an agency's own.
class IntegrationDialog : public Dialog {
    Q_OBJECT

public:
    IntegrationDialog(Session& session, QWidget* parent);
};

} // namespace muster::ui
