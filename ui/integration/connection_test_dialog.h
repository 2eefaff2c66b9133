#pragma once

#include "api/connection_test.h"
#include "base/attempt.h"
#include "ui/dialogs/dialog.h"

namespace muster::ui {

/// Waits for a connection test, and shows each of its steps.
class ConnectionTestDialog : public Dialog {
    Q_OBJECT

public:
    ConnectionTestDialog(const Theme& theme, const QString& title, QWidget* parent);

    void showResult(const Outcome<api::ConnectionTest>& test);

private:
    const Theme& m_theme;
};

} // namespace muster::ui
