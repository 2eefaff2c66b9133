#include "ui/widgets/notice.h"

#include <QAccessible>
#include <QBoxLayout>

namespace muster::ui {

Notice::Notice(const Theme& theme, const QString& name)
    : m_mark(new MarkView(theme)), m_text(new Label({}, Face::Body, Token::Text, Label::Fit::Wrap))
{
    setObjectName(name);
    setProperty("kind", "notice");
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Minimum);
    m_text->setTextInteractionFlags(Qt::TextSelectableByMouse);
    m_text->setFocusPolicy(Qt::NoFocus);
    m_text->setAlignment(Qt::AlignLeft | Qt::AlignTop);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(12, 9, 12, 9);
    layout->setSpacing(9);
    layout->addWidget(m_mark, 0, Qt::AlignTop);
    layout->addWidget(m_text, 1);
    hide();
}

void Notice::say(Token tone, const QString& text)
{
    const bool isNews = text != m_text->text();
    switch (tone) {
    case Token::Danger: m_mark->setMark(Mark::Cross, tone); break;
    case Token::Warning: m_mark->setMark(Mark::Alert, tone); break;
    case Token::Good: m_mark->setMark(Mark::Tick, tone); break;
    default: m_mark->setMark(Mark::Info, tone);
    }
    setTone(this, tone);
    m_text->setText(text);
    setAccessibleName(text);
    setVisible(!text.isEmpty());
    if (isNews && tone == Token::Danger) {
        QAccessibleEvent alert(this, QAccessible::Alert);
        QAccessible::updateAccessibility(&alert);
    }
}

void Notice::refuse(const Error& error)
{
    say(Token::Danger, QString::fromUtf8(error.what()));
}

} // namespace muster::ui
