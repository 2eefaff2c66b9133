#include "ui/training/radio_panel.h"

#include "ui/tables/table.h"
#include "ui/widgets/button.h"
#include "ui/widgets/form.h"
#include "ui/widgets/notice.h"

#include <QKeyEvent>

namespace muster::ui {

RadioModel::RadioModel(QObject* parent) : RecordModel({tr("Radio"), tr("State")}, parent) {}

Cell RadioModel::cellOf(const TrainingRadio& radio, int column) const
{
    return column == Name ? Cell{radio.name, Face::Medium} : stateCell(radio);
}

Cell RadioModel::stateCell(const TrainingRadio& radio)
{
    if (radio.link == TrainingRadio::Link::Off) {
        return {tr("Off"), Face::Body, Token::Muted, Mark::Ring};
    }
    if (radio.link == TrainingRadio::Link::Connecting) {
        return {radio.failure.isEmpty() ? tr("Connecting") : tr("Cannot connect"), Face::Body, Token::Warning,
                Mark::Clock, radio.failure};
    }
    switch (radio.behaviour) {
    case Behaviour::Proper: break;
    case Behaviour::RefusesKeys: return {tr("Refuses keys"), Face::Body, Token::Danger, Mark::Cross};
    case Behaviour::NeverAnswers: return {tr("Never answers"), Face::Body, Token::Accent, Mark::Arrow};
    case Behaviour::OtherMaker: return {tr("Other maker"), Face::Body, Token::Unproven, Mark::Half};
    }
    return {tr("On"), Face::Body, Token::Good, Mark::Dot};
}

bool RadioModel::isShown(const TrainingRadio& radio) const
{
    return matches(radio.name) || matches(stateCell(radio).text);
}

RadioPanel::RadioPanel(const Session& session, const Actions& actions, std::shared_ptr<TrainingRadios> radios)
    : m_session(session),
      m_radios(std::move(radios)),
      m_model(new RadioModel(this)),
      m_filter(filterBox("radioFilter", tr("Filter by name or state"))),
      m_table(new Table(session.theme(), m_model, "trainingRadios", tr("Training radios"))),
      m_notice(new Notice(session.theme(), "radioNotice"))
{
    setObjectName("radioPanel");
    layOut(actions);
    offer(actions.switchOn, [](TrainingRadios& all, const UserId& user) { all.setSwitchedOn(user, true); });
    offer(actions.switchOff, [](TrainingRadios& all, const UserId& user) { all.setSwitchedOn(user, false); });
    offer(actions.raiseAlert, &TrainingRadios::raiseAlert);
    offerBehaviour(actions.behaveWell, Behaviour::Proper, {});
    offerBehaviour(actions.refuseKeys, Behaviour::RefusesKeys,
                   tr("Once it has reconnected, it shows as Rejected in its groups."));
    offerBehaviour(actions.neverAnswer, Behaviour::NeverAnswers, tr("Rotate its group's key to see it stay at Sent."));
    offerBehaviour(actions.actAsOtherMaker, Behaviour::OtherMaker,
                   tr("Rotate its group's key to see it Acknowledged. It cannot take a regroup's seed."));

    connect(m_table, &Table::selectionTouched, this, &RadioPanel::enableSwitches);
    connect(m_filter, &QLineEdit::textChanged, this, [this](const QString& text) {
        m_model->setFilter(text);
        m_table->selectKey(m_model->keyAt(0));
    });
    connect(&session, &Session::ticked, this, &RadioPanel::refresh);
    connect(&session, &Session::siteChanged, this, &RadioPanel::refresh);
    connect(actions.showRadios, &QAction::triggered, this, &RadioPanel::setShown);
    actions.showRadios->setEnabled(true);
    if (!actions.showRadios->isChecked()) {
        hide();
    }
}

void RadioPanel::layOut(const Actions& actions)
{
    setFixedWidth(18 * fontMetrics().height());
    m_table->setShares({1, 1});
    m_table->sortBy(RadioModel::Name);
    m_table->setEmptyText(tr("No radio matches. Clear the filter to see them all."));
    QVBoxLayout* layout = column(this, 6, {12, 12, 12, 12});
    layout->addWidget(new Label(tr("TRAINING RADIOS"), Face::Section, Token::Muted));
    layout->addWidget(m_filter);
    layout->addWidget(m_table, 1);
    layout->addWidget(m_notice);
    const auto addButtons = [layout](const QList<QAction*>& line) {
        QHBoxLayout* buttons = row(nullptr, 6);
        layout->addLayout(buttons);
        for (QAction* action : line) {
            buttons->addWidget(new Button(action), 1);
        }
    };
    addButtons({actions.switchOn, actions.switchOff});
    addButtons({actions.raiseAlert});
    layout->addWidget(new Label(tr("How the selected radios behave"), Face::Small, Token::Muted));
    addButtons({actions.behaveWell, actions.refuseKeys});
    addButtons({actions.neverAnswer, actions.actAsOtherMaker});
}

void RadioPanel::offer(QAction* action, const Switch& work, const QString& outcome)
{
    m_switches.append(action);
    connect(action, &QAction::triggered, this, [this, work, outcome] { actOnSelection(work, outcome); });
}

void RadioPanel::offerBehaviour(QAction* action, Behaviour behaviour, const QString& outcome)
{
    const auto work = [behaviour](TrainingRadios& all, const UserId& user) { all.setBehaviour(user, behaviour); };
    offer(action, work, outcome);
}

void RadioPanel::actOnSelection(const Switch& work, const QString& outcome)
{
    const auto workOnEach = [radios = m_radios, users = m_table->selectedKeys(), work] {
        for (const QString& user : users) {
            work(*radios, UserId::stored(user));
        }
        return radios->list();
    };
    m_session.worker().run(this, workOnEach, [this, outcome](const Outcome<QList<TrainingRadio>>& radios) {
        if (radios.ok()) {
            m_model->setRecords(radios.value());
            m_notice->say(Token::Muted, outcome);
        } else {
            m_notice->refuse(radios.error());
        }
    });
}

void RadioPanel::setShown(bool shown)
{
    setVisible(shown);
    enableSwitches();
    if (shown) {
        m_filter->setFocus();
        m_filter->selectAll();
        refresh();
    }
}

void RadioPanel::enableSwitches()
{
    const bool hasSubject = !isHidden() && !m_table->selectedKeys().isEmpty();
    for (QAction* action : std::as_const(m_switches)) {
        action->setEnabled(hasSubject);
    }
}

void RadioPanel::refresh()
{
    if (isHidden() || std::exchange(m_isAsking, true)) {
        return;
    }
    m_session.worker().run(
        this, [radios = m_radios] { return radios->list(); },
        [this](const Outcome<QList<TrainingRadio>>& radios) {
            m_isAsking = false;
            if (!radios.ok()) {
                m_notice->refuse(radios.error());
                return;
            }
            const bool isFirst = m_model->records().isEmpty();
            m_model->setRecords(radios.value());
            if (isFirst) {
                m_table->selectKey(m_model->keyAt(0));
            }
        });
}

void RadioPanel::keyPressEvent(QKeyEvent* event)
{
    if (m_filter->hasFocus() && event->key() == Qt::Key_Down) {
        m_table->setFocus();
    } else {
        QFrame::keyPressEvent(event);
    }
}

} // namespace muster::ui
