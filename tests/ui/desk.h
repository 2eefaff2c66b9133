#pragma once

#include "app/muster/local_sites.h"
#include "tests/support/low_costs.h"
#include "tests/support/runner.h"
#include "tests/support/seeded_random.h"
#include "ui/theme/translations.h"
#include "ui/window/main_window.h"

#include <QTemporaryDir>

namespace muster::tests {

/// Long enough for a busy machine. Only a test that fails waits for so long.
inline constexpr int patienceMs = 60'000;

/// The real window, and a person before it, who has only its screen, keyboard and mouse. Widgets are named by their
/// object names. Whatever acts first waits until it can, and throws `TimedOut` if that never comes.
class Desk {
public:
    Desk();

    ui::MainWindow& window() { return *m_window; }
    /// In the desk's folder. They start with the dark theme.
    QSettings& settings() { return m_settings; }
    /// Quits the console, and starts it again.
    void restart();
    site::SiteEnvironment environment() { return {m_clock, m_random, lowScryptCosts}; }
    /// In a folder that goes with the desk.
    QString path(const QString& name) const { return m_folder.filePath(name); }

    /// To whatever has the focus.
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    void type(const QString& text);
    /// Clicks into a field, and types over what it holds.
    void fill(const QString& field, const QString& text);
    void click(const QString& name);
    /// The row whose first cell is `text`, or on the board the row of that group.
    void clickRow(const QString& table, const QString& text, Qt::KeyboardModifiers modifiers = {});
    /// Opens the menu that has this action, and clicks the entry.
    void choose(const QString& action);
    /// Presses Enter once the dialog is ready, and waits for it to close.
    void confirm();
    void awaitNoDialog();

    bool isTicked(const QString& name) const { return shows(name) && find(name)->property("checked").toBool(); }
    bool shows(const QString& name) const { return find(name) != nullptr; }
    bool offers(const QString& name) const;
    bool hasDialog() const;
    /// Of a label, notice, button, field or combo box; for an empty field, its placeholder.
    QString text(const QString& name) const;
    /// The given columns of each row, joined by " | ".
    QStringList rows(const QString& table, const QList<int>& columns = {0}) const;
    /// The visible widget of that name, in the dialog if there is one; or null.
    QWidget* find(const QString& name) const;

private:
    QWidget* front() const;
    QWidget* await(const QString& name);
    QWidget* awaitFocus();

    QTemporaryDir m_folder;
    QSettings m_settings{path("console.ini"), QSettings::IniFormat};
    SystemClock m_clock;
    SeededRandom m_random;
    ui::EnglishPlurals m_plurals;
    ui::Theme m_theme;
    app::LocalSites m_sites;
    std::unique_ptr<ui::MainWindow> m_window;
};

/// Throws `TimedOut`, naming `what`.
void waitUntil(const QString& what, const std::function<bool()>& condition);

} // namespace muster::tests

#define QAWAIT(...) QTRY_VERIFY_WITH_TIMEOUT((__VA_ARGS__), muster::tests::patienceMs)
#define QAWAIT_EQUAL(actual, ...) QTRY_COMPARE_WITH_TIMEOUT(actual, (__VA_ARGS__), muster::tests::patienceMs)
