#include "ui/start/step_trail.h"

#include "ui/widgets/form.h"

namespace muster::ui {

StepTrail::StepTrail(const Theme& theme, SetupStep current, const QList<SetupStep>& skipped) : m_skipped(skipped)
{
    setObjectName("steps");
    QHBoxLayout* layout = row(this, 3, {0, 0, 0, 6});
    for (const QString& name :
         {tr("Domain"), tr("Network"), tr("Passphrase"), tr("Roster"), tr("Everyone"), tr("Enrolment")}) {
        const auto& [mark, label] = m_steps.emplace_back(new MarkView(theme), new Label(name));
        layout->addWidget(mark);
        layout->addWidget(label);
        layout->addSpacing(14);
    }
    layout->addStretch();
    turnTo(current);
}

void StepTrail::turnTo(SetupStep current)
{
    for (qsizetype place = 0; place < m_steps.size(); ++place) {
        const auto step = static_cast<SetupStep>(place);
        const auto& [mark, label] = m_steps.at(place);
        if (step == current) {
            mark->setMark(Mark::Dot, Token::Accent);
            setAccessibleName(tr("Step %1 of %2: %3").arg(place + 1).arg(m_steps.size()).arg(label->text()));
        } else if (step > current) {
            mark->setMark(Mark::Ring, Token::Muted);
        } else if (m_skipped.contains(step)) {
            mark->setMark(Mark::Dash, Token::Muted);
        } else {
            mark->setMark(Mark::Tick, Token::Good);
        }
        label->setFace(step == current ? Face::Strong : Face::Body);
        setTone(label, step == current ? Token::Text : Token::Muted);
    }
}

} // namespace muster::ui
