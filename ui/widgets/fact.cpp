#include "ui/widgets/fact.h"

#include "ui/widgets/form.h"

namespace muster::ui {

Fact::Fact(QBoxLayout* cells, const QString& name, int share)
    : m_caption(new Label({}, Face::Small, Token::Muted, Label::Fit::Elide)),
      m_value(new Label({}, Face::Strong, Token::Text, Label::Fit::Elide)),
      m_note(new KeyLink)
{
    m_value->setObjectName(name + "Fact");
    m_note->setObjectName(name + "Note");
    QBoxLayout* cell = addCell(cells, share);
    cell->addWidget(m_caption);
    cell->addSpacing(2);
    cell->addWidget(m_value);
    cell->addWidget(m_note);
    cell->addStretch();
}

QBoxLayout* Fact::addCell(QBoxLayout* cells, int share)
{
    if (cells->count() > 0) {
        cells->addWidget(divider());
    }
    auto* cell = new QWidget;
    cell->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    cells->addWidget(cell, share);
    return column(cell, 1, {16, 10, 16, 10});
}

void Fact::set(const QString& caption, const QString& value, const QString& note, Face noteFace, Token tone) const
{
    m_caption->setText(caption);
    m_value->setText(value);
    setTone(m_value, tone);
    m_note->setText(note);
    m_note->setFace(noteFace);
}

} // namespace muster::ui
