#include "ui/board/group_list_view.h"

#include "ui/tables/record_model.h"
#include "ui/widgets/indicators.h"

#include <QPainter>
#include <QStyledItemDelegate>

namespace muster::ui {
namespace {

std::pair<bool, bool> sectionOf(const api::GroupSummary& group)
{
    return {group.regroup.has_value(), !group.regroup && group.preconfigured};
}

QString headingOver(const api::GroupSummary& group)
{
    return group.regroup         ? GroupListView::tr("REGROUPS")
           : group.preconfigured ? GroupListView::tr("PRECONFIGURED")
                                 : GroupListView::tr("GROUPS");
}

/// Empty for a group with no emergency and no alert.
QString alarmOn(const api::GroupSummary& group)
{
    QStringList parts;
    if (group.emergency) {
        parts.append(Wording::emergency(group.emergency->mode));
    }
    if (!group.alerts.isEmpty()) {
        parts.append(GroupListView::tr("%n alert(s)", nullptr, static_cast<int>(group.alerts.size())));
    }
    return parts.join(GroupListView::tr(" · "));
}

QString noteOn(const api::GroupSummary& group, Instant now)
{
    if (!group.key) {
        return GroupListView::tr("No key");
    }
    if (group.regroup) {
        const int groups = static_cast<int>(group.regroup->groups.size() + group.regroup->partnerGroups.size());
        const QString parts = groups > 0 ? GroupListView::tr("%n group(s)", nullptr, groups)
                                         : GroupListView::tr("%n member(s)", nullptr, group.memberCount);
        return GroupListView::tr("%1 · %2").arg(parts, Wording::age(group.regroup->created, now));
    }
    const QString age = Wording::age(group.key->created, now);
    return group.regroupedInto ? GroupListView::tr("In %1 · key %2 old").arg(group.regroupedInto->name, age)
                               : GroupListView::tr("Key %1 old").arg(age);
}

} // namespace

/// A group, or the heading over some.
struct GroupListView::Row {
    QString heading;
    GroupId id;
};

class GroupListView::Model final : public RecordModel<Row> {
public:
    Model(const Session& session, QObject* parent) : RecordModel({QString()}, parent), m_session(session) {}

    Qt::ItemFlags flags(const QModelIndex& index) const override
    {
        const Row* entry = recordAt(index.row());
        return entry != nullptr && entry->heading.isEmpty() ? RecordModel::flags(index) : Qt::NoItemFlags;
    }

private:
    QString keyOf(const Row& entry) const override { return entry.heading.isEmpty() ? entry.id.text() : entry.heading; }

    Cell cellOf(const Row& entry, int /*column*/) const override
    {
        const api::GroupSummary* found = m_session.group(entry.id);
        if (found == nullptr) {
            return {entry.heading};
        }
        const api::GroupSummary& group = *found;
        const QString holders = GroupListView::tr("%1: %2 of %3 hold the current key")
                                    .arg(group.name, QString::number(group.tally[HoldingState::Confirmed]),
                                         QString::number(group.memberCount));
        const QString alarm = alarmOn(group);
        return {alarm.isEmpty() ? holders : GroupListView::tr("%1 · %2").arg(holders, alarm)};
    }

    const Session& m_session;
};

class GroupListView::Delegate final : public QStyledItemDelegate {
public:
    explicit Delegate(GroupListView& list) : QStyledItemDelegate(&list), m_list(list), m_theme(list.m_session.theme())
    {
    }

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override
    {
        const int line = option.fontMetrics.height();
        const bool isGroup = index.flags().testFlag(Qt::ItemIsSelectable);
        return {0, isGroup ? 2 * line + 30 : line + (index.row() == 0 ? 18 : 23)};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override
    {
        const Row* entry = m_list.m_model->recordAt(index.row());
        if (entry == nullptr) {
            return;
        }
        painter->save();
        if (const api::GroupSummary* group = m_list.m_session.group(entry->id)) {
            paintGroup(*painter, option, *group);
        } else {
            write(*painter, option.rect.adjusted(margin, 0, -margin, -6), Qt::AlignBottom,
                  {entry->heading, Face::Section, Token::Muted});
        }
        painter->restore();
    }

private:
    static constexpr int margin = 16;

    void paintGroup(QPainter& painter, const QStyleOptionViewItem& option, const api::GroupSummary& group) const
    {
        if (option.state.testFlag(QStyle::State_Selected)) {
            painter.fillRect(option.rect, m_theme.colour(Token::Selection));
            painter.fillRect(QRect(option.rect.topLeft(), QSize(3, option.rect.height())),
                             m_theme.colour(m_list.hasFocus() ? Token::Accent : Token::Primary));
        } else if (!alarmOn(group).isEmpty()) {
            painter.fillRect(option.rect, m_theme.colour(Token::DangerFill));
        }
        const Tally tally = tallyToShow(group);
        const int height = option.fontMetrics.height();
        const QRect line(option.rect.left() + margin, option.rect.top() + 10, option.rect.width() - 2 * margin, height);
        const QString count = QString("%1/%2").arg(group.tally[HoldingState::Confirmed]).arg(group.memberCount);
        write(painter, line, Qt::AlignRight | Qt::AlignVCenter,
              {count, Face::Mono, group.key ? toneOf(tally) : Token::Danger});
        const int countWidth = painter.fontMetrics().horizontalAdvance(count);
        write(painter, line.adjusted(0, 0, -countWidth - 10, 0), Qt::AlignVCenter, {group.name, Face::Strong});
        write(painter, line.translated(0, height), Qt::AlignVCenter, secondLineOf(group));
        paintTally(painter, QRect(line.left(), line.top() + 2 * height + 5, line.width(), TallyBar::thickness), tally,
                   m_theme);
    }

    Cell secondLineOf(const api::GroupSummary& group) const
    {
        if (const QString alarm = alarmOn(group); !alarm.isEmpty()) {
            return {alarm, Face::Small, Token::Danger};
        }
        const QString note = noteOn(group, m_list.m_session.clock().now());
        const int lockedOut = group.lockedOutCount;
        return {lockedOut > 0 ? GroupListView::tr("%1 · %2 locked out").arg(note, QString::number(lockedOut)) : note,
                Face::Small, group.key ? Token::Muted : Token::Danger};
    }

    void write(QPainter& painter, const QRect& space, Qt::Alignment alignment, const Cell& cell) const
    {
        painter.setFont(m_theme.font(cell.face));
        painter.setPen(m_theme.colour(cell.tone));
        painter.drawText(space, static_cast<int>(alignment),
                         painter.fontMetrics().elidedText(cell.text, cell.elision(), space.width()));
    }

    const GroupListView& m_list;
    const Theme& m_theme;
};

GroupListView::GroupListView(const Session& session) : m_session(session), m_model(new Model(session, this))
{
    setObjectName("groups");
    setAccessibleName(tr("Regroups and groups"));
    QListView::setModel(m_model);
    setItemDelegate(new Delegate(*this));
    setSelectionMode(ExtendedSelection);
    setVerticalScrollMode(ScrollPerPixel);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);

    connect(&session, &Session::boardChanged, this, &GroupListView::rebuild);
    connect(&session, &Session::ticked, viewport(), qOverload<>(&QWidget::update));
    // A click that deselects must be over before the selection is put back.
    connect(selectionModel(), &QItemSelectionModel::selectionChanged, this, [this] {
        if (selectionModel()->hasSelection()) {
            settle();
        } else {
            QMetaObject::invokeMethod(this, &GroupListView::settle, Qt::QueuedConnection);
        }
    });
    rebuild();
}

void GroupListView::choose(const GroupId& id)
{
    m_wanted = id;
    settle();
}

// A row holds only an ID, so that a change of state costs no more than painting the rows in view.
void GroupListView::rebuild()
{
    viewport()->update();
    const QList<GroupId>& order = m_session.groupOrder();
    if (m_order.isSharedWith(order)) {
        return;
    }
    m_order = order;
    QList<Row> rows;
    rows.reserve(order.size());
    const api::GroupSummary* above = nullptr;
    for (const api::GroupSummary* group : m_session.groupsInOrder()) {
        if (above == nullptr || sectionOf(*above) != sectionOf(*group)) {
            rows.append({.heading = headingOver(*group)});
        }
        rows.append({.id = group->id});
        above = group;
    }
    m_model->setRecords(std::move(rows));
    settle();
}

QList<GroupId> GroupListView::readSelection() const
{
    QModelIndexList indexes = selectedIndexes();
    std::ranges::sort(indexes, {}, &QModelIndex::row);
    QList<GroupId> ids;
    ids.reserve(indexes.size());
    for (const QModelIndex& index : std::as_const(indexes)) {
        if (const Row* entry = m_model->recordAt(index.row()); entry != nullptr && entry->heading.isEmpty()) {
            ids.append(entry->id);
        }
    }
    return ids;
}

void GroupListView::settle()
{
    constexpr int firstUnderItsHeading = 1;
    int place = m_wanted.isNull() ? -1 : m_model->rowOf(m_wanted.text());
    if (place >= 0) {
        m_wanted = {};
    } else if (readSelection().isEmpty()) {
        place = std::max(m_model->rowOf(m_selected.value(0).text()), firstUnderItsHeading);
    }
    if (const QModelIndex index = m_model->index(place, 0); index.isValid()) {
        selectionModel()->setCurrentIndex(index, QItemSelectionModel::ClearAndSelect);
        // The row above may be its heading.
        scrollTo(index.siblingAtRow(place - 1));
        scrollTo(index);
    }
    if (const QList<GroupId> now = readSelection(); std::exchange(m_selected, now) != now) {
        emit chosenChanged();
    }
}

} // namespace muster::ui
