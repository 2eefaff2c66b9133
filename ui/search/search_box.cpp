#include "ui/search/search_box.h"

#include "ui/widgets/form.h"

#include <QApplication>
#include <QHeaderView>
#include <QKeyEvent>

namespace muster::ui {
namespace {

constexpr int hitsInView = 12;

} // namespace

SearchBox::SearchBox(Session& session, QAction* find, const QMenuBar* menus, QWidget* view)
    : m_session(session),
      m_find(find),
      m_menus(menus),
      m_refresher(session.client(), [this] { ask(); }),
      m_model(new HitModel(this)),
      m_list(surface("searchList")),
      m_table(new Table(session.theme(), m_model, "hits", tr("What was found")))
{
    setObjectName("find");
    setAccessibleName(tr("Find a group, member, key ID, plan or action"));
    setPlaceholderText(tr("Find or do anything   %1").arg(find->shortcut().toString(QKeySequence::NativeText)));
    setFixedWidth(17 * fontMetrics().height());
    m_table->setBoxed();
    m_table->setShares({40, 15, 45});
    m_table->setSelectionMode(QAbstractItemView::SingleSelection);
    m_table->setFocusPolicy(Qt::NoFocus);
    column(m_list, 0)->addWidget(m_table);
    m_list->setParent(view);
    m_list->hide();

    connect(find, &QAction::triggered, this, &SearchBox::begin);
    connect(this, &QLineEdit::textEdited, this, &SearchBox::revise);
    connect(m_table, &Table::clicked, this, [this](const QModelIndex& index) { follow(index.row()); });
}

void SearchBox::begin()
{
    if (!hasFocus()) {
        m_focusBefore = QApplication::focusWidget();
    }
    setFocus();
    selectAll();
    revise();
}

void SearchBox::revise()
{
    m_isAsking = true;
    m_followsAnswer = false;
    m_refresher.restart();
}

void SearchBox::ask()
{
    constexpr int mostFound = 30;
    if (!m_isAsking) {
        return;
    }
    const QString typed = text().simplified();
    if (typed.isEmpty()) {
        showHits(HitModel::entriesOf(*m_menus, typed, m_find), {});
        return;
    }
    if (m_session.staleSince()) {
        showHits(HitModel::entriesOf(*m_menus, typed, m_find), tr("No link to the site, so it cannot be searched."));
        return;
    }
    m_refresher.request(api::SiteSearch{typed, mostFound}, [this, typed](const Outcome<QList<api::Found>>& reply) {
        const QList<Hit> found = reply.ok() ? HitModel::hitsOf(reply.value(), typed) : QList<Hit>();
        showHits(found + HitModel::entriesOf(*m_menus, typed, m_find),
                 reply.ok() ? tr("Nothing matches. Try part of a name, an MC ID or a key ID.\n"
                                 "An action is listed only while it can be done to what is selected.")
                            : tr("The site did not answer, so it could not be searched."));
    });
}

void SearchBox::showHits(const QList<Hit>& hits, const QString& ifNone)
{
    m_isAsking = false;
    m_model->setHits(hits);
    m_table->setEmptyText(ifNone);
    placeList();
    m_list->show();
    m_list->raise();
    QCoreApplication::instance()->installEventFilter(this);
    m_table->scrollToTop();
    m_table->selectKey(m_model->keyAt(0));
    if (std::exchange(m_followsAnswer, false)) {
        follow(0);
    }
}

void SearchBox::placeList()
{
    const QWidget* view = m_list->parentWidget();
    const int rows = m_model->rowCount() == 0 ? 2 : std::min(m_model->rowCount(), hitsInView);
    const int listWidth = std::min(44 * fontMetrics().height(), view->width());
    const QPoint corner = mapTo(view, QPoint(width() / 2, height() + 4));
    m_list->setGeometry(std::clamp(corner.x() - listWidth / 2, 0, view->width() - listWidth), corner.y(), listWidth,
                        rows * m_table->verticalHeader()->defaultSectionSize() + 4);
}

void SearchBox::hideList()
{
    QCoreApplication::instance()->removeEventFilter(this);
    m_list->hide();
}

// Much of the window takes no focus, and a click there must close the list all the same.
bool SearchBox::eventFilter(QObject* watched, QEvent* event)
{
    if (event->type() == QEvent::MouseButtonPress && watched->isWidgetType()) {
        const QPoint at = static_cast<QMouseEvent*>(event)->globalPosition().toPoint();
        const auto isOn = [at](const QWidget* widget) { return widget->rect().contains(widget->mapFromGlobal(at)); };
        if (!isOn(this) && !isOn(m_list)) {
            leave();
        }
    }
    return false;
}

void SearchBox::step(int rows)
{
    if (m_list->isHidden()) {
        revise();
    } else if (m_model->rowCount() > 0) {
        m_table->selectKey(
            m_model->keyAt(std::clamp(m_table->currentIndex().row() + rows, 0, m_model->rowCount() - 1)));
    }
}

void SearchBox::follow(int place)
{
    const Hit* found = m_model->recordAt(place);
    if (found == nullptr) {
        return;
    }
    const Hit hit = *found;
    leave();
    switch (hit.target) {
    case Hit::Target::Group: emit m_session.groupWanted(GroupId::stored(hit.id)); break;
    case Hit::Target::User: emit m_session.userWanted(UserId::stored(hit.id)); break;
    case Hit::Target::Key: emit m_session.keyWanted(hit.id); break;
    case Hit::Target::Action:
        // Later, since the action may close the site, and this box with it.
        if (hit.action != nullptr) {
            QMetaObject::invokeMethod(hit.action, &QAction::trigger, Qt::QueuedConnection);
        }
        break;
    }
}

void SearchBox::leave()
{
    clear();
    QWidget* next =
        m_focusBefore != nullptr && m_focusBefore->isVisible() ? m_focusBefore.data() : m_list->parentWidget();
    m_focusBefore = nullptr;
    hideList();
    next->setFocus();
}

void SearchBox::keyPressEvent(QKeyEvent* event)
{
    switch (event->key()) {
    case Qt::Key_Down: step(1); break;
    case Qt::Key_Up: step(-1); break;
    case Qt::Key_PageDown: step(hitsInView); break;
    case Qt::Key_PageUp: step(-hitsInView); break;
    case Qt::Key_Escape: leave(); break;
    case Qt::Key_Return:
    case Qt::Key_Enter:
        if (m_isAsking) {
            m_followsAnswer = true;
        } else if (!m_list->isHidden()) {
            follow(m_table->currentIndex().row());
        }
        break;
    default: QLineEdit::keyPressEvent(event);
    }
}

void SearchBox::focusOutEvent(QFocusEvent* event)
{
    QLineEdit::focusOutEvent(event);
    m_isAsking = false;
    m_followsAnswer = false;
    m_refresher.restart();
    hideList();
    if (event->reason() != Qt::ActiveWindowFocusReason && event->reason() != Qt::PopupFocusReason) {
        clear();
    }
}

void SearchBox::mousePressEvent(QMouseEvent* event)
{
    QLineEdit::mousePressEvent(event);
    if (m_list->isHidden()) {
        revise();
    }
}

void SearchBox::moveEvent(QMoveEvent* /*event*/)
{
    if (!m_list->isHidden()) {
        placeList();
    }
}

} // namespace muster::ui
