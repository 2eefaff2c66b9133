#include "ui/integration/system_card.h"

#include "ui/widgets/fields.h"
#include "ui/widgets/form.h"

#include <QCheckBox>
#include <QLineEdit>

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

SystemCard::SystemCard(Session& session, const QString& name, const QString& caption)
    : m_session(session),
      m_headline(new Label(tr("Asking the site…"), Face::Medium, Token::Text, Label::Fit::Elide)),
      m_details(new Label({}, Face::Body, Token::Muted, Label::Fit::Wrap)),
      m_buttons(row(nullptr, 8)),
      m_refresher(session.client(), [this] { m_ask(); })
{
    setAccessibleName(caption);
    m_headline->setObjectName(name);
    m_details->setObjectName(name + "Details");
    QFrame* frame = card();
    column(this, 0)->addWidget(frame);
    QHBoxLayout* across = row(frame, 16, {14, 9, 14, 10});
    QVBoxLayout* words = column(nullptr, 2);
    words->addWidget(new Label(caption, Face::Small, Token::Muted));
    words->addWidget(m_headline);
    words->addWidget(m_details);
    across->addLayout(words, 1);
    across->addLayout(m_buttons);
    connect(&session.client(), &api::Client::changed, &m_refresher, &Refresher::refresh);
}

Button* SystemCard::addButton(const QString& name, const QString& text, const std::function<Dialog*()>& make)
{
    auto* button = new Button(name, text);
    button->setAutoDefault(true);
    button->setAccessibleDescription(accessibleName());
    m_buttons->addWidget(button);
    connect(button, &Button::clicked, this, [make] { make()->open(); });
    return button;
}

void SystemCard::describe(const QString& headline, const QStringList& details, Token tone)
{
    m_headline->setText(headline);
    m_details->setText(details.join(u'\n'));
    setTone(m_details, tone);
}

std::function<std::optional<api::PrivateFile>()> SystemCard::addFileField(ChangeDialog* dialog, const QString& caption,
                                                                          const QString& name) const
{
    auto* field = new FileField(m_session.worker(), caption, tr("All files (*)"));
    field->findChild<QLineEdit*>()->setObjectName(name);
    addField(dialog->form(), caption, field);
    connect(field, &FileField::changed, dialog, &ChangeDialog::revise);
    return [field] { return field->file(); };
}

std::function<bool()> SystemCard::addNoTestBox(ChangeDialog* dialog)
{
    QCheckBox* box = checkBox("noTest", tr("Save without testing, as it is away now"));
    dialog->form()->addWidget(box);
    connect(box, &QCheckBox::toggled, dialog, &ChangeDialog::revise);
    return [box] { return box->isChecked(); };
}

Dialog* SystemCard::testDialog(const QString& title, const std::function<void(QObject*, const TestCallback&)>& run)
{
    auto* dialog = new ConnectionTestDialog(m_session.theme(), title, window());
    run(dialog, std::bind_front(&ConnectionTestDialog::showResult, dialog));
    return dialog;
}

} // namespace muster::ui
