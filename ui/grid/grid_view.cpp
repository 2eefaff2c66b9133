#include "ui/grid/grid_view.h"

#include "ui/tables/member_model.h"

#include <QHeaderView>
#include <QPainter>
#include <QScrollBar>
#include <QStyledItemDelegate>

namespace muster::ui {

GridModel::GridModel(const Session& session, QObject* parent) : UserModel(parent), m_session(session) {}

int GridModel::columnCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(m_groups.size());
}

QVariant GridModel::headerData(int section, Qt::Orientation orientation, int role) const
{
    if (role != Qt::DisplayRole && role != Qt::ToolTipRole) {
        return {};
    }
    if (orientation == Qt::Vertical) {
        const api::UserSummary* user = userAt(section);
        if (user == nullptr) {
            return {};
        }
        return role == Qt::DisplayRole
                   ? user->name
                   : plainToolTip(tr("%1\n%2\nRadio: %3").arg(user->name, user->id.text(), radiosCell(*user).text));
    }
    const api::GroupSummary* group = groupAt(section);
    if (group == nullptr) {
        return {};
    }
    return role == Qt::DisplayRole
               ? group->name
               : plainToolTip(tr("%1\n%2 of %3 hold the current key")
                                  .arg(group->name, QString::number(group->tally[HoldingState::Confirmed]),
                                       QString::number(group->memberCount)));
}

QVariant GridModel::data(const QModelIndex& index, int role) const
{
    return role == Qt::AccessibleTextRole && index.isValid() ? cellAt(index.row(), index.column()).toolTip
                                                             : UserModel::data(index, role);
}

void GridModel::setGroups(const QList<GroupId>& groups)
{
    const int before = columnCount();
    const int after = static_cast<int>(groups.size());
    if (after > before) {
        beginInsertColumns({}, before, after - 1);
        m_groups = groups;
        endInsertColumns();
    } else if (after < before) {
        beginRemoveColumns({}, after, before - 1);
        m_groups = groups;
        endRemoveColumns();
    } else {
        m_groups = groups;
    }
}

void GridModel::setStates(const QList<api::UserKeys>& users)
{
    m_states.clear();
    for (const api::UserKeys& user : users) {
        m_states.insert(user.id, user.keys);
    }
}

Cell GridModel::cellAt(int row, int column) const
{
    const api::UserSummary* user = userAt(row);
    const api::GroupSummary* group = groupAt(column);
    if (user == nullptr || group == nullptr) {
        return {};
    }
    const auto keys = m_states.constFind(user->id);
    if (keys == m_states.cend()) {
        return {.text = tr("…"), .tone = Token::Disabled, .toolTip = tr("Asking the site…")};
    }
    const auto key =
        std::ranges::find_if(*keys, [group](const api::UserKey& each) { return each.group.id == group->id; });
    if (key == keys->end()) {
        return {.toolTip = tr("%1 is not in %2.").arg(user->name, group->name)};
    }
    Cell cell = stateCell(key->state);
    cell.toolTip = key->reason.isEmpty() ? tr("%1 in %2: %3.").arg(user->name, group->name, cell.text)
                                         : tr("%1 in %2: %3. %4.")
                                               .arg(user->name, group->name, cell.text,
                                                    Wording::phrase(Wording::reason(key->reasonCode, key->reason)));
    return cell;
}

namespace {

void paintGridLines(QPainter& painter, const QRect& cell, const QColor& colour)
{
    painter.fillRect(QRect(cell.left(), cell.bottom(), cell.width(), 1), colour);
    painter.fillRect(QRect(cell.right(), cell.top(), 1, cell.height()), colour);
}

void paintGridText(QPainter& painter, const QRect& space, const QString& text, const QFont& font, const QColor& colour)
{
    painter.setFont(font);
    painter.setPen(colour);
    painter.drawText(space, Qt::AlignVCenter | Qt::TextSingleLine,
                     painter.fontMetrics().elidedText(text, Qt::ElideMiddle, space.width()));
}

/// Returns the space that is left beside the mark.
QRect paintGridMark(QPainter& painter, const QRect& space, const Cell& cell, const Theme& theme)
{
    const int side = QFontMetrics(theme.font(Face::Body)).height() - 3;
    paintMark(painter, QRect(space.left(), space.top() + (space.height() - side) / 2, side, side), cell.mark,
              theme.colour(cell.tone));
    return space.adjusted(side + 5, 0, 0, 0);
}

class GridCells final : public QStyledItemDelegate {
public:
    GridCells(const Theme& theme, GridView* view) : QStyledItemDelegate(view), m_theme(theme), m_view(view) {}

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override
    {
        const auto cell = index.data(KeyedModel::cellRole).value<Cell>();
        painter->save();
        if (m_view->selectedCell().row() == index.row()) {
            painter->fillRect(option.rect, m_theme.colour(Token::Selection));
        }
        if (cell.mark != Mark::None) {
            painter->setOpacity(cell.tone == Token::Good ? 0.08 : 0.16);
            painter->fillRect(option.rect, m_theme.colour(cell.tone));
            painter->setOpacity(1);
        }
        paintGridLines(*painter, option.rect, m_theme.colour(Token::Rule));
        const QRect space = paintGridMark(*painter, option.rect.adjusted(8, 0, -3, -1), cell, m_theme);
        // Only what needs a person is spelled out, so that it stands out from a field of ticks.
        if (cell.tone != Token::Good) {
            paintGridText(*painter, space, cell.text, m_theme.font(Face::Small), m_theme.colour(cell.tone));
        }
        if (option.state.testFlag(QStyle::State_Selected) || option.state.testFlag(QStyle::State_HasFocus)) {
            painter->setPen(m_theme.colour(m_view->hasFocus() ? Token::Accent : Token::Outline));
            painter->setBrush(Qt::NoBrush);
            painter->drawRect(option.rect.adjusted(0, 0, -1, -1));
        }
        painter->restore();
    }

private:
    const Theme& m_theme;
    GridView* m_view;
};

class GridMembers final : public QHeaderView {
public:
    GridMembers(const Theme& theme, const GridModel* model) : QHeaderView(Qt::Vertical), m_theme(theme), m_model(model)
    {
    }

    QSize sizeHint() const override { return {11 * QFontMetrics(m_theme.font(Face::Body)).height(), 0}; }

protected:
    void paintSection(QPainter* painter, const QRect& rect, int section) const override
    {
        if (const api::UserSummary* user = m_model->userAt(section)) {
            if (selectionModel()->rowIntersectsSelection(section)) {
                painter->fillRect(rect, m_theme.colour(Token::Selection));
            }
            paintGridLines(*painter, rect, m_theme.colour(Token::Rule));
            const QRect space =
                paintGridMark(*painter, rect.adjusted(4, 0, -6, -1), UserModel::radiosCell(*user), m_theme);
            paintGridText(*painter, space, user->name, m_theme.font(Face::Medium), m_theme.colour(Token::Text));
        }
    }

private:
    const Theme& m_theme;
    const GridModel* m_model;
};

class GridGroups final : public QHeaderView {
public:
    GridGroups(const Theme& theme, const GridModel* model) : QHeaderView(Qt::Horizontal), m_theme(theme), m_model(model)
    {
    }

    QSize sizeHint() const override { return {0, 2 * QFontMetrics(m_theme.font(Face::Body)).height() + 18}; }

protected:
    void paintSection(QPainter* painter, const QRect& rect, int section) const override
    {
        const api::GroupSummary* group = m_model->groupAt(section);
        if (group == nullptr) {
            return;
        }
        const int line = (rect.height() - 16) / 2;
        const QRect first(rect.left() + 8, rect.top() + 2, rect.width() - 12, line);
        const QString holders = QString("%1/%2").arg(group->tally[HoldingState::Confirmed]).arg(group->memberCount);
        paintGridText(*painter, first, group->name, m_theme.font(Face::Medium), m_theme.colour(Token::Text));
        paintGridText(*painter, first.translated(0, line),
                      group->regroup ? GridView::tr("%1 · regroup").arg(holders) : holders, m_theme.font(Face::Small),
                      m_theme.colour(Token::Muted));
        paintGridLines(*painter, rect, m_theme.colour(Token::Border));
        paintTally(*painter, QRectF(first.left(), rect.bottom() - 10, first.width() - 4, 4), tallyToShow(*group),
                   m_theme);
    }

private:
    const Theme& m_theme;
    const GridModel* m_model;
};

} // namespace

GridView::GridView(const Theme& theme, GridModel* model) : m_theme(theme), m_model(model)
{
    setObjectName("grid");
    setAccessibleName(tr("Key states of members in groups"));
    setHorizontalHeader(new GridGroups(theme, model));
    setVerticalHeader(new GridMembers(theme, model));
    setItemDelegate(new GridCells(theme, this));
    QTableView::setModel(model);
    setSelectionMode(SingleSelection);
    setShowGrid(false);
    setCornerButtonEnabled(false);
    setTabKeyNavigation(false);
    setVerticalScrollMode(ScrollPerPixel);
    setHorizontalScrollMode(ScrollPerPixel);
    horizontalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    verticalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    verticalHeader()->setDefaultSectionSize(QFontMetrics(theme.font(Face::Body)).height() + 8);

    connect(verticalScrollBar(), &QScrollBar::valueChanged, this, &GridView::rowsInViewChanged);
    connect(model, &KeyedModel::arranged, this, &GridView::rowsInViewChanged);
    connect(model, &KeyedModel::arranged, this, &GridView::redraw);
    connect(selectionModel(), &QItemSelectionModel::selectionChanged, this, &GridView::redraw);
}

QStringList GridView::usersInView() const
{
    const int height = verticalHeader()->defaultSectionSize();
    const int count = viewport()->height() / height + 2;
    const int first = std::clamp(verticalScrollBar()->value() / height, 0, std::max(0, m_model->rowCount() - count));
    QStringList users;
    users.reserve(count);
    for (int place = first; place < std::min(first + count, m_model->rowCount()); ++place) {
        users.append(m_model->keyAt(place));
    }
    return users;
}

void GridView::setEmptyText(const QString& text)
{
    m_emptyText = text;
    viewport()->update();
}

void GridView::redraw()
{
    const int line = QFontMetrics(m_theme.font(Face::Body)).height();
    const int room = width() - verticalHeader()->sizeHint().width() - verticalScrollBar()->sizeHint().width();
    const int share = std::clamp(room / std::max(1, m_model->columnCount()), 6 * line, 10 * line);
    if (share != horizontalHeader()->defaultSectionSize()) {
        horizontalHeader()->setDefaultSectionSize(share);
    }
    for (QWidget* part : {viewport(), horizontalHeader()->viewport(), verticalHeader()->viewport()}) {
        part->update();
    }
}

// A filter that matches nothing takes the current cell away, and Qt picks one only the first time.
void GridView::focusInEvent(QFocusEvent* event)
{
    QTableView::focusInEvent(event);
    if (!currentIndex().isValid()) {
        selectionModel()->setCurrentIndex(indexAt({0, 0}), QItemSelectionModel::NoUpdate);
    }
}

void GridView::paintEvent(QPaintEvent* event)
{
    QTableView::paintEvent(event);
    if (m_model->rowCount() == 0 || m_model->columnCount() == 0) {
        QPainter painter(viewport());
        painter.setPen(m_theme.colour(Token::Muted));
        painter.drawText(QRect(0, 0, viewport()->width(), 8 * fontMetrics().height()),
                         Qt::AlignCenter | Qt::TextWordWrap, m_emptyText);
    }
}

void GridView::resizeEvent(QResizeEvent* event)
{
    QTableView::resizeEvent(event);
    redraw();
    emit rowsInViewChanged();
}

} // namespace muster::ui
