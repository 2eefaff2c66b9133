#include "ui/board/board_page.h"

#include "ui/board/group_details.h"
#include "ui/board/group_list_view.h"
#include "ui/widgets/form.h"

#include <QSplitter>
#include <QStackedWidget>

namespace muster::ui {

BoardPage::BoardPage(Session& session, const Actions& actions)
    : m_session(session),
      m_list(new GroupListView(session)),
      m_details(new GroupDetails(session, actions)),
      m_side(new QStackedWidget),
      m_emptyHeading(new Label({}, Face::Heading)),
      m_firstSteps(new QWidget),
      m_severalHeading(new Label({}, Face::Heading)),
      m_severalNames(new Label({}, Face::Body, Token::Muted, Label::Fit::Wrap))
{
    QFrame* sidebar = surface("sidebar");
    column(sidebar, 0)->addWidget(m_list);
    sidebar->setMinimumWidth(12 * fontMetrics().height());
    m_side->addWidget(makeEmptySide(actions));
    m_side->addWidget(m_details);
    m_side->addWidget(makeSeveralSide(actions));
    m_list->setContextMenuPolicy(Qt::ActionsContextMenu);
    m_list->addActions({actions.regroup, actions.radioCheck, actions.resendKey, actions.openKey, actions.savePlan});
    auto* splitter = new QSplitter;
    splitter->setHandleWidth(1);
    splitter->setChildrenCollapsible(false);
    splitter->addWidget(sidebar);
    splitter->addWidget(m_side);
    splitter->setStretchFactor(1, 1);
    splitter->setSizes({21 * fontMetrics().height(), 1});
    column(this, 0)->addWidget(splitter);
    setFocusProxy(m_list);

    connect(m_list, &GroupListView::chosenChanged, this, [this] {
        m_details->setGroup(m_list->chosen());
        showSide();
        showSeveral();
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

QWidget* BoardPage::makeSeveralSide(const Actions& actions)
{
    m_severalHeading->setObjectName("severalSelected");
    m_severalNames->setObjectName("severalNames");
    m_severalNames->setAlignment(Qt::AlignCenter);
    auto* regroup = new Button("regroupSelected", tr("Regroup these…"), Button::Kind::Primary);
    regroup->showShortcutOf(actions.regroup);
    connect(regroup, &Button::clicked, actions.regroup, &QAction::trigger);

    auto* side = new QWidget;
    QVBoxLayout* layout = column(side, 12, {48, 0, 48, 0});
    layout->addStretch(2);
    layout->addWidget(m_severalHeading, 0, Qt::AlignHCenter);
    layout->addWidget(m_severalNames);
    layout->addWidget(regroup, 0, Qt::AlignHCenter);
    layout->addStretch(3);
    return side;
}

void BoardPage::showSide()
{
    m_emptyHeading->setText(m_session.hasBoard() ? tr("This site has no groups yet") : tr("Asking the site…"));
    m_firstSteps->setVisible(m_session.hasBoard());
    // The right side has a view for no selected group, for one and for several, in that order.
    m_side->setCurrentIndex(static_cast<int>(std::min<qsizetype>(m_list->selected().size(), 2)));
}

void BoardPage::showSeveral()
{
    constexpr qsizetype mostNamed = 12;
    QStringList names;
    for (const GroupId& id : m_list->selected()) {
        if (const api::GroupSummary* group = m_session.group(id)) {
            names.append(group->regroup ? tr("%1 (a regroup, which cannot join another)").arg(group->name)
                                        : group->name);
        }
    }
    m_severalHeading->setText(tr("%n group(s) selected", nullptr, static_cast<int>(names.size())));
    m_severalNames->setText(Wording::list(names, mostNamed));
}

Subject BoardPage::subject() const
{
    Subject subject{m_list->chosen(), m_details->selectedUsers()};
    if (m_list->selected().size() > 1) {
        std::ranges::transform(m_list->selected(), std::back_inserter(subject.groups), &GroupId::text);
    }
    return subject;
}

void BoardPage::focusFilter()
{
    m_details->filter()->setFocus();
    m_details->filter()->selectAll();
}

void BoardPage::showGroup(const GroupId& id, std::optional<HoldingState> state)
{
    m_list->choose(id);
    m_details->showOnly(state);
}

} // namespace muster::ui
