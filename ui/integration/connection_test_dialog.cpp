#include "ui/integration/connection_test_dialog.h"

namespace muster::ui {

ConnectionTestDialog::ConnectionTestDialog(const Theme& theme, const QString& title, QWidget* parent)
    : Dialog(theme, {}, parent), m_theme(theme)
{
    setMinimumWidth(widthInLines(38));
    conclude(title, tr("The site is trying it now…"));
}

void ConnectionTestDialog::showResult(const Outcome<api::ConnectionTest>& test)
{
    if (!test.ok()) {
        reword({.explanation = tr("The test could not be made.")});
        refuse(test.error());
        return;
    }
    reword({.explanation = test.value().passed ? tr("Every step worked.") : tr("A step failed.")});
    for (const api::TestStep& step : test.value().steps) {
        auto* line = new Notice(m_theme, step.passed ? "passedStep" : "failedStep");
        form()->addWidget(line);
        line->say(step.passed ? Token::Good : Token::Danger, tr("%1: %2").arg(step.step, step.detail));
    }
    form()->addStretch();
}

} // namespace muster::ui
