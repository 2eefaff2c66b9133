#include "ui/search/search_box.h"

#include "ui/widgets/form.h"

#include <QApplication>
#include <QHeaderView>
#include <QKeyEvent>
#include <QMenu>
#include <QMenuBar>

namespace muster::ui {
namespace {

Hit::Fit fitOf(const QString& title, const QString& typed)
{
    if (!title.startsWith(typed, Qt::CaseInsensitive)) {
        return Hit::Fit::Within;
    }
    return title.size() == typed.size() ? Hit::Fit::Equal : Hit::Fit::Start;
}

Hit hitOfEntry(QAction* entry, const QString& menu, const QString& typed)
{
    if (const QString plan = entry->data().toString(); entry->property("isPlan").toBool()) {
        return {.id = plan,
                .title = plan,
                .kind = HitModel::tr("Start plan"),
                .detail = entry->whatsThis(),
                .fit = fitOf(plan, typed),
                .action = entry};
    }
    const QString title = entry->text().remove(u'&');
    const QString keys = entry->shortcut().toString(QKeySequence::NativeText);
    return {.id = menu + title,
            .title = title,
            .kind = HitModel::tr("Action"),
            .detail = keys.isEmpty() ? HitModel::tr("%1 menu").arg(menu) : HitModel::tr("%1 menu · %2").arg(menu, keys),
            .fit = std::max(fitOf(title, typed), Hit::Fit::Start),
            .action = entry};
}

QList<QAction*> entriesWithin(const QMenu& menu)
{
    QList<QAction*> entries;
    for (QAction* entry : menu.actions()) {
        if (!entry->isEnabled() || !entry->isVisible() || entry->isSeparator()) {
            continue;
        }
        entries += entry->menu() != nullptr ? entriesWithin(*entry->menu()) : QList{entry};
    }
    return entries;
}

} // namespace

HitModel::HitModel(QObject* parent) : RecordModel({tr("Name"), tr("Kind"), tr("Detail")}, parent) {}

QList<Hit> HitModel::hitsOf(const QList<api::Found>& found, const QString& typed)
{
    QList<Hit> hits;
    hits.reserve(found.size());
    for (const auto& [kind, id, name] : found) {
        const Hit::Fit fit = fitOf(kind == api::FoundKind::Key ? id : name, typed);
        switch (kind) {
        case api::FoundKind::Regroup: hits.append({Hit::Target::Group, id, name, tr("Regroup"), id, fit}); break;
        case api::FoundKind::Group: hits.append({Hit::Target::Group, id, name, tr("Group"), id, fit}); break;
        case api::FoundKind::Past: hits.append({Hit::Target::Past, id, name, tr("Ended"), id, fit}); break;
        case api::FoundKind::User: hits.append({Hit::Target::User, id, name, tr("Member"), id, fit}); break;
        case api::FoundKind::Key: hits.append({Hit::Target::Key, id, id, tr("Key"), tr("Of %1").arg(name), fit}); break;
        }
    }
    return hits;
}

QList<Hit> HitModel::entriesOf(const QMenuBar& menus, const QString& typed, const QAction* except)
{
    const QStringList words = typed.split(u' ', Qt::SkipEmptyParts);
    QSet<const QAction*> seen{except};
    QList<Hit> plans;
    QList<Hit> others;
    for (const QAction* heading : menus.actions()) {
        if (heading->menu() == nullptr) {
            continue;
        }
        const QString menu = heading->text().remove(u'&');
        for (QAction* entry : entriesWithin(*heading->menu())) {
            const Hit hit = hitOfEntry(entry, menu, typed);
            const bool isPlan = entry->property("isPlan").toBool();
            const QString about = hit.title + u' ' + (isPlan ? hit.kind : menu);
            const auto isInIt = [&](const QString& word) { return about.contains(word, Qt::CaseInsensitive); };
            if (!seen.contains(entry) && std::ranges::all_of(words, isInIt)) {
                seen.insert(entry);
                (isPlan ? plans : others).append(hit);
            }
        }
    }
    // With nothing typed, a stray Enter must not start a plan.
    return words.isEmpty() ? others + plans : plans + others;
}

void HitModel::setHits(const QList<Hit>& hits)
{
    QList<Hit> ranked;
    ranked.reserve(hits.size());
    for (const Hit::Fit fit : {Hit::Fit::Equal, Hit::Fit::Start, Hit::Fit::Within}) {
        std::ranges::copy_if(hits, std::back_inserter(ranked), [fit](const Hit& hit) { return hit.fit == fit; });
    }
    setRecords(std::move(ranked));
}

Cell HitModel::cellOf(const Hit& hit, int column) const
{
    switch (column) {
    case 0: return {hit.title, hit.target == Hit::Target::Key ? Face::Mono : Face::Medium};
    case 1: return {hit.kind, Face::Small, hit.target == Hit::Target::Action ? Token::Accent : Token::Muted};
    default: return {hit.detail, Face::Small, Token::Muted};
    }
}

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
    case Hit::Target::Past: emit m_session.pastWanted(GroupId::stored(hit.id)); break;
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
