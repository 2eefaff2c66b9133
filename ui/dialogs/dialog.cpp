#include "ui/dialogs/dialog.h"

#include <QEvent>

namespace muster::ui {

Dialog::Dialog(const Theme& theme, const Words& words, QWidget* parent)
    : QDialog(parent),
      m_body(new QWidget),
      m_title(new Label(words.title, Face::Heading, Token::Text, Label::Fit::Wrap)),
      m_explanation(new Label(words.explanation, Face::Body, Token::Muted, Label::Fit::Wrap)),
      m_columns(row(nullptr, 24)),
      m_form(column(nullptr, 14)),
      m_refusal(new Notice(theme, "refusal")),
      m_progress(busyBar(tr("Working"))),
      m_cancel(new Button("cancel", words.decline.isEmpty() ? tr("Cancel") : words.decline)),
      m_confirm(new Button("confirm", words.verb, words.kind))
{
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(words.title);

    m_title->setObjectName("heading");
    QVBoxLayout* body = column(m_body, 4, {24, 20, 24, 20});
    body->addWidget(m_title);
    body->addWidget(m_explanation);
    body->addSpacing(12);
    body->addLayout(m_columns, 1);
    QVBoxLayout* right = column(nullptr, 14);
    m_columns->addLayout(right, 1);
    right->addLayout(m_form, 1);
    right->addWidget(m_refusal);

    QVBoxLayout* whole = column(this, 0);
    whole->addWidget(m_body, 1);
    whole->addWidget(makeButtons());
    setMinimumWidth(widthInLines(32));
    resize(minimumWidth(), 0);
}

void Dialog::showRefusal(const Theme& theme, const QString& title, const Error& error, QWidget* parent)
{
    auto* dialog = new Dialog(theme, {title, {}, tr("OK"), Button::Kind::Primary, tr("Close")}, parent);
    dialog->setReady(true);
    dialog->refuse(error);
    dialog->open();
}

QFrame* Dialog::makeButtons()
{
    // Enter on Cancel must cancel.
    m_cancel->setAutoDefault(true);
    m_confirm->setEnabled(false);
    connect(m_cancel, &Button::clicked, this, &Dialog::reject);
    connect(m_confirm, &Button::clicked, this, &Dialog::confirm);

    QFrame* bar = surface("dialogButtons");
    QHBoxLayout* buttons = row(bar, 8, {24, 12, 24, 12});
    buttons->addWidget(m_progress, 1);
    buttons->addStretch(1);
    buttons->addWidget(m_cancel);
    buttons->addWidget(m_confirm);
    return bar;
}

int Dialog::widthInLines(int lines) const
{
    return lines * fontMetrics().height();
}

void Dialog::setSide(QWidget* side)
{
    m_side = side;
    side->setFixedWidth(widthInLines(23));
    m_columns->insertWidget(0, side);
    setMinimumWidth(widthInLines(56));
    resize(minimumWidth(), widthInLines(33));
    side->setFocus();
}

void Dialog::addButton(Button* button)
{
    auto* buttons = static_cast<QBoxLayout*>(m_confirm->parentWidget()->layout());
    buttons->insertWidget(buttons->indexOf(m_confirm), button);
    button->setAutoDefault(true);
    m_furtherButtons.append(button);
}

void Dialog::reword(const Words& words)
{
    const auto replace = [](auto* widget, const QString& text) {
        if (!text.isEmpty()) {
            widget->setText(text);
        }
    };
    replace(m_title, words.title);
    replace(m_explanation, words.explanation);
    replace(m_confirm, words.verb);
    replace(m_cancel, words.decline);
    setWindowTitle(m_title->text());
}

void Dialog::reject()
{
    if (!m_busy) {
        QDialog::reject();
    }
}

void Dialog::setReady(bool ready)
{
    m_ready = ready;
    m_confirm->setEnabled(m_ready && !m_busy);
}

void Dialog::beginWork()
{
    m_refusal->clear();
    if (!m_busy) {
        m_focusBeforeWork = focusWidget();
        setBusy(true);
    }
}

void Dialog::conclude(const QString& title, const QString& explanation)
{
    m_ready = false;
    setBusy(false);
    setWindowTitle(title);
    m_title->setText(title);
    m_explanation->setText(explanation);
    if (m_side != nullptr) {
        m_side->hide();
    }
    m_confirm->hide();
    m_cancel->setText(tr("Close"));
    m_cancel->setFocus();
}

void Dialog::refuse(const Error& error)
{
    setBusy(false);
    m_refusal->refuse(error);
    if (m_focusBeforeWork != nullptr) {
        m_focusBeforeWork->setFocus();
    }
}

void Dialog::setBusy(bool busy)
{
    m_busy = busy;
    m_body->setEnabled(!busy);
    m_cancel->setEnabled(!busy);
    for (Button* button : std::as_const(m_furtherButtons)) {
        button->setEnabled(!busy);
    }
    m_progress->setVisible(busy);
    setReady(m_ready);
}

bool Dialog::event(QEvent* event)
{
    if (event->type() == QEvent::Show && !event->spontaneous()) {
        chainInReadingOrder(this);
        m_confirm->setDefault(true);
        // Otherwise Cancel would take the focus, and Enter with it, while the preview is on its way.
        if (focusWidget() == nullptr) {
            setFocus();
        }
    }
    const bool handled = QDialog::event(event);
    // A window does not grow by itself for text that wraps.
    if (event->type() == QEvent::LayoutRequest || event->type() == QEvent::Show) {
        resize(width(), std::max(height(), layout()->totalHeightForWidth(width())));
    }
    return handled;
}

} // namespace muster::ui
