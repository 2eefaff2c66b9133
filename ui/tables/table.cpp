#include "ui/tables/table.h"

#include <QGuiApplication>
#include <QHeaderView>
#include <QPainter>
#include <QStyledItemDelegate>

#include <numeric>

namespace muster::ui {
namespace {

constexpr int cellPadding = 10;

void paintRule(QPainter& painter, const QRect& cell, const QColor& colour)
{
    painter.fillRect(QRect(cell.left(), cell.bottom(), cell.width(), 1), colour);
}

class CellDelegate final : public QStyledItemDelegate {
public:
    CellDelegate(const Theme& theme, Table* table) : QStyledItemDelegate(table), m_theme(theme), m_table(table) {}

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override
    {
        const auto cell = index.data(KeyedModel::cellRole).value<Cell>();
        painter->save();
        if (option.state.testFlag(QStyle::State_Selected)) {
            painter->fillRect(option.rect, m_theme.colour(Token::Selection));
        }
        if (index.column() == 0 && m_table->hasFocus() && m_table->currentIndex().row() == index.row()) {
            painter->fillRect(QRect(option.rect.topLeft(), QSize(2, option.rect.height())),
                              m_theme.colour(Token::Accent));
        }
        paintRule(*painter, option.rect, m_theme.colour(Token::Rule));

        QRect space = option.rect.adjusted(cellPadding, 0, -cellPadding / 2, -1);
        if (cell.mark != Mark::None) {
            const bool isBox = cell.mark == Mark::Box || cell.mark == Mark::TickedBox;
            const Token boxTone = cell.mark == Mark::Box ? Token::Disabled : Token::Accent;
            const int side = option.fontMetrics.height() - (isBox ? 1 : 3);
            paintMark(*painter, QRect(space.left(), space.top() + (space.height() - side) / 2, side, side), cell.mark,
                      m_theme.colour(isBox ? boxTone : cell.tone));
            space.setLeft(space.left() + side + (isBox ? 9 : 5));
        }
        painter->setFont(m_theme.font(cell.face));
        painter->setPen(m_theme.colour(cell.tone));
        painter->drawText(space, Qt::AlignVCenter | Qt::TextSingleLine,
                          painter->fontMetrics().elidedText(cell.text, cell.elision(), space.width()));
        painter->restore();
    }

private:
    const Theme& m_theme;
    Table* m_table;
};

class Headings final : public QHeaderView {
public:
    explicit Headings(const Theme& theme) : QHeaderView(Qt::Horizontal), m_theme(theme) {}

    QSize sizeHint() const override { return {0, QFontMetrics(m_theme.font(Face::Body)).height() * 2 - 2}; }

protected:
    void paintSection(QPainter* painter, const QRect& rect, int section) const override
    {
        const QString text = model()->headerData(section, Qt::Horizontal).toString();
        paintRule(*painter, rect, m_theme.colour(Token::Border));
        painter->setFont(m_theme.font(Face::Small));
        painter->setPen(m_theme.colour(Token::Muted));
        painter->drawText(rect.adjusted(cellPadding, 0, 0, 0), Qt::AlignVCenter, text);
        if (isSortIndicatorShown() && sortIndicatorSection() == section) {
            const QPointF at(rect.left() + cellPadding + painter->fontMetrics().horizontalAdvance(text) + 8,
                             rect.center().y() + 1);
            const double way = sortIndicatorOrder() == Qt::AscendingOrder ? 2 : -2;
            painter->setRenderHint(QPainter::Antialiasing);
            painter->setPen(Qt::NoPen);
            painter->setBrush(m_theme.colour(Token::Muted));
            painter->drawPolygon(QPolygonF({at + QPointF(-3, -way), at + QPointF(3, -way), at + QPointF(0, way)}));
        }
    }

private:
    const Theme& m_theme;
};

QItemSelection rowsWith(const QSet<QString>& keys, const KeyedModel& model)
{
    QItemSelection rows;
    int first = 0;
    for (int place = 0; place <= model.rowCount(); ++place) {
        if (place < model.rowCount() && keys.contains(model.keyAt(place))) {
            continue;
        }
        if (place > first) {
            rows.select(model.index(first, 0), model.index(place - 1, model.columnCount() - 1));
        }
        first = place + 1;
    }
    return rows;
}

// Qt follows each selected cell through a change of order, which for a thousand rows stalls the window. Such a
// selection is lifted, unannounced, and put back by its keys. This must hear of the change before the table does.
void carryLargeSelections(Table* table, const KeyedModel* model)
{
    constexpr qsizetype mostLeftToQt = 50;
    const auto lifted = std::make_shared<QSet<QString>>();
    QObject::connect(model, &KeyedModel::layoutAboutToBeChanged, table, [table, lifted] {
        if (const QStringList keys = table->selectedKeys(); keys.size() > mostLeftToQt) {
            *lifted = QSet<QString>(keys.begin(), keys.end());
            const QSignalBlocker unannounced(table->selectionModel());
            table->selectionModel()->clearSelection();
        }
    });
    QObject::connect(model, &KeyedModel::arranged, table, [table, model, lifted] {
        if (!lifted->isEmpty()) {
            const QSignalBlocker unannounced(table->selectionModel());
            table->selectionModel()->select(rowsWith(std::exchange(*lifted, {}), *model), QItemSelectionModel::Select);
        }
    });
}

} // namespace

Table::Table(const Theme& theme, KeyedModel* model, const QString& name, const QString& accessibleName)
    : m_theme(theme), m_model(model)
{
    setObjectName(name);
    setAccessibleName(accessibleName);
    setHorizontalHeader(new Headings(theme));
    setItemDelegate(new CellDelegate(theme, this));
    carryLargeSelections(this, model);
    QTableView::setModel(model);
    setSelectionBehavior(SelectRows);
    setShowGrid(false);
    setTabKeyNavigation(false);
    setVerticalScrollMode(ScrollPerPixel);
    setHorizontalScrollMode(ScrollPerPixel);
    horizontalHeader()->setStretchLastSection(true);
    verticalHeader()->hide();
    verticalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    verticalHeader()->setDefaultSectionSize(QFontMetrics(theme.font(Face::Body)).height() * 2);

    connect(model, &KeyedModel::arranged, this, &Table::selectionTouched);
    connect(model, &KeyedModel::arranged, viewport(), qOverload<>(&QWidget::update));
    connect(selectionModel(), &QItemSelectionModel::selectionChanged, this, &Table::selectionTouched);
    connect(horizontalHeader(), &QHeaderView::sectionResized, this, [this] {
        if (horizontalHeader()->underMouse() && QGuiApplication::mouseButtons() != Qt::NoButton) {
            m_shares.clear();
        }
    });
}

void Table::setShares(const QList<int>& shares)
{
    m_shares = shares;
    for (int section = 0; section < shares.size(); ++section) {
        setColumnHidden(section, shares[section] == 0);
    }
    shareWidth();
}

void Table::shareWidth()
{
    const QList<int> shares = m_shares;
    const int total = std::accumulate(shares.begin(), shares.end(), 0);
    for (int section = 0; section < shares.size(); ++section) {
        if (shares[section] > 0) {
            setColumnWidth(section, viewport()->width() * shares[section] / total);
        }
    }
}

void Table::setEmptyText(const QString& text)
{
    m_emptyText = text;
    viewport()->update();
}

void Table::sortBy(int column)
{
    horizontalHeader()->setSectionsClickable(true);
    horizontalHeader()->setSortIndicator(column, Qt::AscendingOrder);
    setSortingEnabled(true);
}

void Table::setBoxed()
{
    setProperty("kind", "boxed");
    horizontalHeader()->hide();
    verticalHeader()->setDefaultSectionSize(verticalHeader()->defaultSectionSize() - 4);
}

QStringList Table::selectedKeys() const
{
    std::vector<bool> selected(m_model->rowCount());
    for (const QItemSelectionRange& range : selectionModel()->selection()) {
        if (range.isValid()) {
            std::fill(selected.begin() + range.top(), selected.begin() + range.bottom() + 1, true);
        }
    }
    QStringList keys;
    for (int place = 0; place < m_model->rowCount(); ++place) {
        if (selected[place]) {
            keys.append(m_model->keyAt(place));
        }
    }
    return keys;
}

void Table::selectKey(const QString& key)
{
    selectionModel()->setCurrentIndex(m_model->index(m_model->rowOf(key), 0),
                                      QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
}

void Table::paintEvent(QPaintEvent* event)
{
    QTableView::paintEvent(event);
    if (m_model->rowCount() == 0) {
        QPainter painter(viewport());
        painter.setPen(m_theme.colour(Token::Muted));
        QRect space = viewport()->rect().adjusted(cellPadding, 0, -cellPadding, 0);
        space.setHeight(std::min(space.height(), 4 * verticalHeader()->defaultSectionSize()));
        painter.drawText(space, Qt::AlignCenter | Qt::TextWordWrap, m_emptyText);
    }
}

void Table::resizeEvent(QResizeEvent* event)
{
    shareWidth();
    QTableView::resizeEvent(event);
}

} // namespace muster::ui
