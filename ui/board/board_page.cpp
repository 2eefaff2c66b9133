#include "ui/board/board_page.h"

#include "ui/board/group_details.h"
#include "ui/board/group_list.h"
#include "ui/widgets/form.h"

#include <QSplitter>
#include <QStackedWidget>

namespace muster::ui {

BoardPage::BoardPage(Session& session, const Actions& actions)
    : m_session(session),
      m_list(new GroupList(session)),
      m_details(new GroupDetails(session, actions)),
      m_side(new QStackedWidget),
      m_emptyHeading(new Label({}, Face::Heading)),
      m_firstSteps(new QWidget)
{
    QFrame* sidebar = surface("sidebar");
    column(sidebar, 0)->addWidget(m_list);
    sidebar->setMinimumWidth(12 * fontMetrics().height());
    m_side->addWidget(makeEmptySide(actions));
    m_side->addWidget(m_details);
    auto* splitter = new QSplitter;
    splitter->setHandleWidth(1);
    splitter->setChildrenCollapsible(false);
    splitter->addWidget(sidebar);
    splitter->addWidget(m_side);
    splitter->setStretchFactor(1, 1);
    splitter->setSizes({21 * fontMetrics().height(), 1});
    column(this, 0)->addWidget(splitter);
    setFocusProxy(m_list);

    connect(m_list, &GroupList::chosenChanged, this, [this] {
        m_details->setGroup(m_list->chosen());
        showSide();
        emit subjectChanged();
    });
    connect(m_details, &GroupDetails::selectionTouched, this, &Page::subjectChanged);
    connect(&session, &Session::boardChanged, this, &BoardPage::showSide);
    showSide();
}

QWidget* BoardPage::makeEmptySide(const Actions& actions)
{
    m_emptyHeading->setObjectName("emptyBoard");
    auto* advice = new Label(tr("Import a roster of members and their groups, or start with one group.\n"
                                "Regroups also need a preconfigured group of everybody who may be regrouped."),
                             Face::Body, Token::Muted);
    advice->setAlignment(Qt::AlignCenter);
    QHBoxLayout* buttons = row(nullptr, 8);
    buttons->addStretch();
    buttons->addWidget(new Button(actions.importRoster, Button::Kind::Primary));
    buttons->addWidget(new Button(actions.newGroup));
    buttons->addStretch();
    QVBoxLayout* steps = column(m_firstSteps, 18);
    steps->addWidget(advice);
    steps->addLayout(buttons);

    auto* side = new QWidget;
    QVBoxLayout* layout = column(side, 8);
    layout->addStretch(2);
    layout->addWidget(m_emptyHeading, 0, Qt::AlignHCenter);
    layout->addWidget(m_firstSteps);
    layout->addStretch(3);
    return side;
}

void BoardPage::showSide()
{
    const bool isNewSite = m_session.hasBoard() && m_session.groups().isEmpty();
    m_emptyHeading->setText(isNewSite              ? tr("This site has no groups yet")
                            : m_session.hasBoard() ? tr("No group or key matches")
                                                   : tr("Asking the site…"));
    m_firstSteps->setVisible(isNewSite);
    m_side->setCurrentIndex(m_list->chosen().isNull() ? 0 : 1);
}

Subject BoardPage::subject() const
{
    return {m_list->chosen(), m_details->selectedUsers()};
}

void BoardPage::focusFilter()
{
    m_details->filter()->setFocus();
    m_details->filter()->selectAll();
}

void BoardPage::narrow(const QString& text)
{
    m_list->setFilter(text);
}

void BoardPage::showGroup(const GroupId& id, std::optional<HoldingState> state)
{
    m_list->choose(id);
    m_details->showOnly(state);
}

} // namespace muster::ui
