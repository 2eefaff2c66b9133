#include "ui/widgets/notice.h"

#include "ui/theme/wording.h"

#include <QAccessible>
#include <QBoxLayout>

namespace muster::ui {

Notice::Notice(const Theme& theme, const QString& name)
    : m_mark(new MarkView(theme)), m_text(new Label({}, Face::Body, Token::Text, Label::Fit::Wrap))
{
    setObjectName(name);
    setProperty("kind", "notice");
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
    const bool isNews = std::exchange(m_whole, text) != text;
    switch (tone) {
    case Token::Danger: m_mark->setMark(Mark::Cross, tone); break;
    case Token::Warning: m_mark->setMark(Mark::Alert, tone); break;
    case Token::Good: m_mark->setMark(Mark::Tick, tone); break;
    default: m_mark->setMark(Mark::Info, tone);
    }
    setTone(this, tone);
    m_text->setText(abridged(text));
    setToolTip(m_text->text() != text ? plainToolTip(text) : QString());
    setAccessibleName(text);
    setVisible(!text.isEmpty());
    if (isNews && tone == Token::Danger) {
        QAccessibleEvent alert(this, QAccessible::Alert);
        QAccessible::updateAccessibility(&alert);
    }
}

// A long list must not push a dialog's buttons off the screen. The last line stays, since it says what to do.
QString Notice::abridged(const QString& text)
{
    constexpr qsizetype linesKept = 6;
    const QStringList lines = text.split(u'\n');
    if (lines.size() <= linesKept + 2) {
        return text;
    }
    return (lines.first(linesKept) << tr("… (point here to read on)") << lines.last()).join(u'\n');
}

void Notice::refuse(const Error& error)
{
    const QString cause = QString::fromStdString(error.cause());
    // If the error's cause has several lines, its hint starts a new line.
    const QChar joint = cause.contains(u'\n') ? u'\n' : u' ';
    say(Token::Danger, (cause + joint + QString::fromStdString(error.hint())).trimmed());
}

} // namespace muster::ui
