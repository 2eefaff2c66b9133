#include "ui/grid/grid_page.h"

#include "ui/grid/grid_view.h"
#include "ui/members/user_model.h"
#include "ui/theme/wording.h"
#include "ui/widgets/form.h"
#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"

#include <QHeaderView>

namespace muster::ui {

GridPage::GridPage(Session& session, const Actions& actions)
    : m_session(session),
      m_states(session.client(), [this] { askStates(); }),
      m_stragglers(session.client(), [this] { askStragglers(); }),
      m_model(new GridModel(session, this)),
      m_view(new GridView(session.theme(), m_model)),
      m_subtitle(new Label({}, Face::Body, Token::Muted, Label::Fit::Elide)),
      m_onlyStragglers(checkBox("onlyStragglers", tr("Only members who have not confirmed"))),
      m_userFilter(filterBox("gridUserFilter", tr("Filter members"))),
      m_groupFilter(filterBox("gridGroupFilter", tr("Filter groups"))),
      m_selected(new Label({}, Face::Body, Token::Text, Label::Fit::Elide))
{
    QVBoxLayout* layout = column(this, 10, {24, 16, 24, 10});
    layout->addLayout(makeHeader());
    layout->addWidget(m_view, 1);
    layout->addLayout(makeFooter());
    chainInReadingOrder(this);
    setFocusProxy(m_view);
    m_view->setContextMenuPolicy(Qt::ActionsContextMenu);
    m_view->addActions({actions.openMember, actions.sendAgain, actions.showExposure, actions.lostRadio});

    connect(m_view, &GridView::rowsInViewChanged, &m_states, &Refresher::refresh);
    connect(m_view, &GridView::activated, this, [this](const QModelIndex& index) { openUserAt(index.row()); });
    connect(m_view->verticalHeader(), &QHeaderView::sectionDoubleClicked, this, &GridPage::openUserAt);
    connect(m_view->horizontalHeader(), &QHeaderView::sectionDoubleClicked, this,
            [this](int place) { emit m_session.groupWanted(m_model->groups().value(place)); });
    connect(m_view->selectionModel(), &QItemSelectionModel::selectionChanged, this, &GridPage::showSelectedCell);
    connect(m_model, &GridModel::arranged, this, &GridPage::showExtent);
    connect(m_userFilter, &QLineEdit::textChanged, m_model, &GridModel::setFilter);
    connect(m_groupFilter, &QLineEdit::textChanged, this, &GridPage::listGroups);
    connect(m_onlyStragglers, &QCheckBox::toggled, this, [this](bool only) {
        if (!only) {
            m_model->setOnly(std::nullopt);
        }
        m_stragglers.restart();
    });
    connectSite();
}

void GridPage::connectSite()
{
    connect(&m_session.client(), &api::Client::changed, &m_states, &Refresher::refresh);
    connect(&m_session, &Session::boardChanged, this, &GridPage::takeBoard);
    connect(&m_session, &Session::usersChanged, this, [this] {
        if (isVisible()) {
            m_model->setUsers(m_session.users());
        }
    });
}

QLayout* GridPage::makeHeader()
{
    m_subtitle->setObjectName("gridExtent");
    QVBoxLayout* names = column(nullptr, 0);
    names->addWidget(new Label(tr("Grid"), Face::Title));
    names->addWidget(m_subtitle);
    QHBoxLayout* header = row(nullptr, 8);
    header->addLayout(names, 1);
    header->addWidget(m_onlyStragglers);
    header->addSpacing(8);
    for (QLineEdit* filter : {m_userFilter, m_groupFilter}) {
        filter->setFixedWidth(12 * fontMetrics().height());
        header->addWidget(filter);
    }
    return header;
}

QLayout* GridPage::makeFooter()
{
    m_selected->setObjectName("gridCell");
    QHBoxLayout* footer = row(nullptr, 4);
    footer->addWidget(m_selected, 1);
    const auto explain = [this, footer](Mark mark, Token tone, const QString& text) {
        footer->addSpacing(10);
        footer->addWidget(new MarkView(m_session.theme(), mark, tone));
        footer->addWidget(new Label(text, Face::Small, Token::Muted));
    };
    explain(markOf(HoldingState::Confirmed), toneOf(HoldingState::Confirmed), Wording::state(HoldingState::Confirmed));
    footer->addSpacing(10);
    footer->addWidget(new Label(tr("Blank: not a member"), Face::Small, Token::Muted));
    footer->addSpacing(24);
    footer->addWidget(new Label(tr("Beside a name:"), Face::Small, Token::Muted));
    explain(Mark::Dot, Token::Good, tr("Online"));
    explain(Mark::Ring, Token::Warning, tr("Offline"));
    explain(Mark::Dash, Token::Muted, tr("No radio"));
    explain(Mark::Cross, Token::Danger, tr("Locked out"));
    return footer;
}

Subject GridPage::subject() const
{
    const QModelIndex cell = m_view->selectedCell();
    return cell.isValid() ? Subject{.users = {m_model->keyAt(cell.row())}} : Subject();
}

void GridPage::focusFilter()
{
    m_userFilter->setFocus();
    m_userFilter->selectAll();
}

void GridPage::showEvent(QShowEvent* /*event*/)
{
    // Key states from when the page was last shown would look current.
    m_model->setStates({});
    m_model->setUsers(m_session.users());
    takeBoard();
    m_states.restart();
}

void GridPage::takeBoard()
{
    if (!isVisible()) {
        return;
    }
    if (const std::size_t roll = rollOf(m_session.groups()); std::exchange(m_roll, roll) != roll) {
        listGroups();
    }
    m_stragglers.refresh();
    m_view->redraw();
}

void GridPage::listGroups()
{
    const QString filter = m_groupFilter->text().trimmed();
    QList<GroupId> groups;
    for (const api::GroupSummary* group : m_session.groupsInOrder()) {
        if (group->name.contains(filter, Qt::CaseInsensitive)) {
            groups.append(group->id);
        }
    }
    const QModelIndex selected = m_view->selectedCell();
    const qsizetype place = groups.indexOf(m_model->groups().value(selected.column()));
    m_model->setGroups(groups);
    if (selected.isValid() && place != selected.column()) {
        m_view->setCurrentIndex(m_model->index(selected.row(), std::max(0, static_cast<int>(place))));
    }
    m_stragglers.restart();
    m_view->redraw();
    showExtent();
}

void GridPage::askStates()
{
    if (isVisible()) {
        m_states.request(api::UserStates{m_view->usersInView()}, [this](const Outcome<QList<api::UserKeys>>& reply) {
            if (reply.ok()) {
                m_model->setStates(reply.value());
                m_view->redraw();
                showSelectedCell();
            }
        });
    }
}

void GridPage::askStragglers()
{
    if (!isVisible() || !m_onlyStragglers->isChecked()) {
        return;
    }
    api::DeliveryProgress request{.withStragglers = true};
    for (const GroupId& id : m_model->groups()) {
        const api::GroupSummary* group = m_session.group(id);
        if (group != nullptr && group->tally[HoldingState::Confirmed] < group->memberCount) {
            request.groups.append(id.text());
        }
    }
    if (request.groups.isEmpty()) {
        m_model->setOnly(QSet<QString>());
        return;
    }
    m_stragglers.request(request, [this](const Outcome<api::Progress>& reply) {
        if (reply.ok()) {
            QSet<QString> ids;
            for (const api::Straggler& straggler : reply.value().stragglers) {
                ids.insert(straggler.id.text());
            }
            m_model->setOnly(ids);
        }
    });
}

void GridPage::showExtent()
{
    const int users = static_cast<int>(m_session.users().size());
    const int groups = static_cast<int>(m_session.groups().size());
    m_subtitle->setText(tr("%1 in %2")
                            .arg(tr("%1 of %n member(s)", nullptr, users).arg(m_model->rowCount()),
                                 tr("%1 of %n group(s) and regroup(s)", nullptr, groups).arg(m_model->columnCount())));
    if (users == 0 || groups == 0) {
        m_view->setEmptyText(tr("The grid needs members and groups. Import a roster from the Site menu."));
    } else if (m_onlyStragglers->isChecked() && m_userFilter->text().isEmpty() && m_model->columnCount() > 0) {
        m_view->setEmptyText(tr("Everybody who is not locked out has confirmed the keys of these groups."));
    } else {
        m_view->setEmptyText(tr("Nothing matches. Shorten the filters, or clear them."));
    }
    showSelectedCell();
}

void GridPage::showSelectedCell()
{
    const QModelIndex cell = m_view->selectedCell();
    m_selected->setText(cell.isValid() ? cell.data(Qt::AccessibleTextRole).toString()
                                       : tr("Select a cell to read why. Enter opens the member."));
    setTone(m_selected, cell.isValid() ? Token::Text : Token::Muted);
    emit subjectChanged();
}

void GridPage::openUserAt(int row)
{
    emit m_session.userWanted(UserId::stored(m_model->keyAt(row)));
}

} // namespace muster::ui
