#include "tests/ui/desk.h"

#include "ui/widgets/notice.h"

#include <QAbstractButton>
#include <QAbstractItemView>
#include <QApplication>
#include <QComboBox>
#include <QLineEdit>
#include <QMenu>
#include <QMenuBar>

namespace muster::tests {

namespace {

QtMessageHandler reportToQtTest = nullptr;

// The offscreen platform says so each time that a window asks for what it lacks.
void dropPlatformRemarks(QtMsgType type, const QMessageLogContext& context, const QString& message)
{
    if (!message.startsWith("This plugin does not support")) {
        reportToQtTest(type, context, message);
    }
}

} // namespace

void waitUntil(const QString& what, const std::function<bool()>& condition)
{
    if (!QTest::qWaitFor(condition, patienceMs)) {
        qWarning("Waited in vain for %s.", qPrintable(what));
        fail(ErrorCode::TimedOut, QString("Waited in vain for %1.").arg(what));
    }
}

Desk::Desk() : m_sites(path("training"), environment())
{
    if (const QtMessageHandler before = qInstallMessageHandler(dropPlatformRemarks); before != dropPlatformRemarks) {
        reportToQtTest = before;
    }
    QCoreApplication::installTranslator(&m_plurals);
    m_settings.setValue("appearance/theme", "dark");
    restart();
    m_window->resize(1366, 740);
}

void Desk::restart()
{
    m_window.reset();
    m_window = std::make_unique<ui::MainWindow>(m_sites, m_clock, m_theme, &m_settings);
    m_window->show();
}

QWidget* Desk::front() const
{
    return hasDialog() ? QApplication::activeModalWidget() : m_window.get();
}

bool Desk::hasDialog() const
{
    return QApplication::activeModalWidget() != nullptr;
}

QWidget* Desk::find(const QString& name) const
{
    const QWidgetList named = front()->findChildren<QWidget*>(name);
    const auto visible = std::ranges::find_if(named, &QWidget::isVisible);
    return visible == named.end() ? nullptr : *visible;
}

bool Desk::offers(const QString& name) const
{
    return shows(name) && find(name)->isEnabled();
}

QWidget* Desk::await(const QString& name)
{
    waitUntil(name, [&] { return offers(name); });
    awaitFocus();
    return find(name);
}

// There is no window manager to give the focus back when a dialog closes.
QWidget* Desk::awaitFocus()
{
    front()->activateWindow();
    waitUntil("the focus", [this] { return QApplication::activeWindow() == front(); });
    return QApplication::focusWidget() != nullptr ? QApplication::focusWidget() : front();
}

void Desk::press(Qt::Key key, Qt::KeyboardModifiers modifiers)
{
    QTest::keyClick(awaitFocus(), key, modifiers);
}

void Desk::type(const QString& text)
{
    for (const QChar character : text) {
        QTest::keyClicks(awaitFocus(), character);
    }
}

void Desk::fill(const QString& field, const QString& text)
{
    click(field);
    press(Qt::Key_A, Qt::ControlModifier);
    type(text);
}

void Desk::click(const QString& name)
{
    QWidget* widget = await(name);
    // A check box is wider than the part of it that takes clicks.
    QTest::mouseClick(widget, Qt::LeftButton, {}, QPoint(8, widget->height() / 2));
}

void Desk::clickRow(const QString& table, const QString& text, Qt::KeyboardModifiers modifiers)
{
    auto* view = qobject_cast<QAbstractItemView*>(await(table));
    int place = -1;
    waitUntil(text, [&] {
        const QStringList cells = rows(table);
        const auto found = std::ranges::find_if(
            cells, [&](const QString& cell) { return cell == text || cell.startsWith(text + ": "); });
        place = static_cast<int>(found - cells.begin());
        return found != cells.end();
    });
    const QModelIndex index = view->model()->index(place, 0);
    view->scrollTo(index);
    QTest::mouseClick(view->viewport(), Qt::LeftButton, modifiers, view->visualRect(index).center());
}

void Desk::choose(const QString& action)
{
    auto* entry = m_window->findChild<QAction*>(action);
    waitUntil(action, [entry] { return entry->isEnabled(); });
    awaitFocus();
    QMenuBar* bar = m_window->menuBar();
    for (QMenu* menu : bar->findChildren<QMenu*>()) {
        if (menu->actions().contains(entry)) {
            QTest::mouseClick(bar, Qt::LeftButton, {}, bar->actionGeometry(menu->menuAction()).center());
            QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(entry).center());
            return;
        }
    }
}

void Desk::confirm()
{
    await("confirm");
    press(Qt::Key_Return);
    awaitNoDialog();
}

void Desk::awaitNoDialog()
{
    waitUntil("the dialog to close", [this] { return !hasDialog() || shows("refusal"); });
    if (hasDialog()) {
        qWarning("Refused: %s", qPrintable(text("refusal")));
        fail(ErrorCode::Refused, text("refusal"));
    }
}

QString Desk::text(const QString& name) const
{
    const QWidget* widget = find(name);
    if (const auto* notice = qobject_cast<const ui::Notice*>(widget)) {
        return notice->text();
    }
    if (const auto* box = qobject_cast<const QComboBox*>(widget)) {
        return box->currentText();
    }
    if (const auto* edit = qobject_cast<const QLineEdit*>(widget); edit != nullptr && edit->text().isEmpty()) {
        return edit->placeholderText();
    }
    return widget != nullptr ? widget->property("text").toString() : QString();
}

QStringList Desk::rows(const QString& table, const QList<int>& columns) const
{
    const auto* view = qobject_cast<const QAbstractItemView*>(find(table));
    QStringList lines;
    for (int place = 0; view != nullptr && place < view->model()->rowCount(); ++place) {
        QStringList cells;
        for (const int column : columns) {
            cells.append(view->model()->index(place, column).data().toString());
        }
        lines.append(cells.join(" | "));
    }
    return lines;
}

} // namespace muster::tests
