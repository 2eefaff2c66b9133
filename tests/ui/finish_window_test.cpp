#include "tests/ui/harbour_desk.h"
#include "ui/theme/translations.h"

#include <QAccessible>
#include <QApplication>
#include <QLabel>
#include <QMenu>
#include <QMenuBar>
#include <QSplitter>
#include <QTabBar>
#include <QTableView>

namespace muster::tests {

using ui::Token;

class FinishWindowTest : public QObject {
    Q_OBJECT

    /// As WCAG 2 defines it.
    static double contrastOf(const QColor& a, const QColor& b)
    {
        const auto linear = [](double part) {
            return part <= 0.04045 ? part / 12.92 : std::pow((part + 0.055) / 1.055, 2.4);
        };
        const auto level = [&](const QColor& colour) {
            return 0.05 + 0.2126 * linear(colour.redF()) + 0.7152 * linear(colour.greenF()) +
                   0.0722 * linear(colour.blueF());
        };
        return std::max(level(a) / level(b), level(b) / level(a));
    }

    static QColor colourOfTopBar(const Desk& desk) { return desk.find("topBar")->grab().toImage().pixelColor(2, 2); }
    static QTabBar* tabsOf(const Desk& desk) { return qobject_cast<QTabBar*>(desk.find("tabs")); }

    static QStringList namelessControlsIn(const QWidget* window)
    {
        QStringList nameless;
        for (QWidget* widget : window->findChildren<QWidget*>()) {
            const bool isControl = (widget->focusPolicy() & Qt::TabFocus) != 0 && widget->focusProxy() == nullptr;
            if (widget->isVisible() && isControl &&
                QAccessible::queryAccessibleInterface(widget)->text(QAccessible::Name).isEmpty()) {
                nameless.append(QString("%1 %2").arg(widget->metaObject()->className(), widget->objectName()));
            }
        }
        return nameless;
    }

    static QList<QAction*> entriesUnder(const QWidget* menu)
    {
        QList<QAction*> entries;
        for (QAction* action : menu->actions()) {
            entries.append(action);
            if (const QMenu* inner = QMenu::menuInAction(action)) {
                entries.append(entriesUnder(inner));
            }
        }
        return entries;
    }

    /// A compiled translation of one string, which holds for any context.
    static QByteArray qmFileOf(const QByteArray& source, const QString& translation)
    {
        quint32 hash = 0;
        for (const char letter : source) {
            hash = (hash << 4U) + static_cast<quint8>(letter);
            hash = (hash ^ ((hash & 0xf0000000U) >> 24U)) & 0x0fffffffU;
        }
        QByteArray hashes;
        QDataStream(&hashes, QIODevice::WriteOnly) << hash << quint32{0};
        QByteArray messages;
        QDataStream(&messages, QIODevice::WriteOnly) << quint8{3} << translation << quint8{1};
        QByteArray blocks;
        QDataStream(&blocks, QIODevice::WriteOnly) << quint8{0x42} << hashes << quint8{0x69} << messages;
        return QByteArray::fromHex("3cb86418caef9c95cd211cbf60a1bddd") + blocks;
    }

private slots:
    void textStandsOutFromEverySurfaceInBothThemes()
    {
        QList<std::pair<Token, Token>> pairs{{Token::OnPrimary, Token::Primary},
                                             {Token::OnPrimary, Token::PrimaryHover},
                                             {Token::OnPrimary, Token::DangerSolid}};
        for (const Token text :
             {Token::Text, Token::Muted, Token::Accent, Token::Good, Token::Unproven, Token::Warning, Token::Danger}) {
            for (const Token surface : {Token::Page, Token::Sidebar, Token::Panel, Token::Control, Token::Hover,
                                        Token::Selection, Token::WarningFill, Token::DangerFill}) {
                pairs.append({text, surface});
            }
        }
        QStringList faint;
        for (const char* name : {"dark", "light"}) {
            const ui::Theme theme(name);
            for (const auto& [text, surface] : std::as_const(pairs)) {
                if (contrastOf(theme.colour(text), theme.colour(surface)) < 4.5) {
                    faint.append(QString("%1: %2 on %3").arg(name, nameOf(text), nameOf(surface)));
                }
            }
        }
        QCOMPARE(faint.join("; "), "");
    }

    void themeChangesLiveAndFollowsTheSystem()
    {
        QCOMPARE(ui::Theme::nameFor(QPalette(QColor(40, 40, 40))), "dark");
        QCOMPARE(ui::Theme::nameFor(QPalette(QColor(235, 235, 235))), "light");
        const QColor dark = ui::Theme("dark").colour(Token::Panel);
        const QColor light = ui::Theme("light").colour(Token::Panel);
        HarbourDesk desk;
        desk.choose("lightTheme");
        QCOMPARE(colourOfTopBar(desk), light);
        desk.choose("darkTheme");
        QCOMPARE(colourOfTopBar(desk), dark);
        // The offscreen platform's palette is light.
        desk.choose("systemTheme");
        QCOMPARE(colourOfTopBar(desk), light);
    }

    void textGrowsWithItsRowsAndKeepsThePlace()
    {
        HarbourDesk desk;
        const auto rowHeight = [&] {
            const auto* table = qobject_cast<const QTableView*>(desk.find("members"));
            return table != nullptr ? table->rowHeight(0) : 0;
        };
        desk.clickRow("groups", "Police");
        QAWAIT(desk.rows("members").contains("Patrol 1"));
        const int usual = rowHeight();
        desk.press(Qt::Key_Equal, Qt::ControlModifier);
        QAWAIT(rowHeight() > usual);
        QCOMPARE(desk.text("title"), "Police");
        desk.press(Qt::Key_0, Qt::ControlModifier);
        QAWAIT_EQUAL(rowHeight(), usual);
        desk.press(Qt::Key_Minus, Qt::ControlModifier);
        QAWAIT(rowHeight() > 0 && rowHeight() < usual);
    }

    void layoutIsRememberedAndNonsenseIsNot()
    {
        HarbourDesk desk;
        const auto reopen = [&] {
            desk.restart();
            desk.window().unlockSite(desk.path("site"), ui::Passphrase(asBytes("low tide at noon")));
            desk.awaitNoDialog();
            waitUntil("the site", [&] { return desk.shows("tabs"); });
        };
        const double usualSize = QApplication::font().pointSizeF();
        desk.choose("lightTheme");
        desk.choose("smallerText");
        QAWAIT(desk.shows("title"));
        desk.window().resize(1200, 700);
        const int before = desk.find("groups")->width();
        QWidget* handle = desk.window().findChild<QSplitter*>()->handle(1);
        QTest::mousePress(handle, Qt::LeftButton, {}, QPoint(0, 50));
        QTest::mouseMove(handle, QPoint(-60, 50));
        QTest::mouseRelease(handle, Qt::LeftButton);
        const int dragged = desk.find("groups")->width();
        QVERIFY(dragged < before);
        desk.press(Qt::Key_2, Qt::ControlModifier);

        reopen();
        QCOMPARE(desk.window().height(), 700);
        QCOMPARE(tabsOf(desk)->currentIndex(), 1);
        QCOMPARE(colourOfTopBar(desk), ui::Theme("light").colour(Token::Panel));
        QVERIFY(QApplication::font().pointSizeF() < usualSize);
        desk.window().resize(1200, 700);
        desk.press(Qt::Key_1, Qt::ControlModifier);
        QAWAIT_EQUAL(desk.find("groups")->width(), dragged);

        for (const QString& key : desk.settings().allKeys()) {
            desk.settings().setValue(key, "-7000");
        }
        reopen();
        QCOMPARE(tabsOf(desk)->currentIndex(), 0);
        QCOMPARE(QApplication::font().pointSizeF(), usualSize);
    }

    void lockedConsoleShowsOnlyAlarmsAndOpensOnlyToThePassphrase()
    {
        HarbourDesk desk;
        desk.clickRow("groups", "Police");
        desk.press(Qt::Key_L, Qt::ControlModifier | Qt::ShiftModifier);
        QAWAIT(desk.shows("lockPage"));
        desk.switchOn("medic2");
        QAWAIT(!desk.keyOn("medic2", "EMS").isEmpty());
        QVERIFY(!desk.shows("lockAlarm"));
        desk.alert("patrol1", "police");
        QAWAIT_EQUAL(desk.text("lockAlarm"), "EMERGENCY ALERT: 1 alert raised. Unlock to see who.");

        QString shown = desk.window().windowTitle();
        for (const QLabel* label : desk.window().findChildren<QLabel*>()) {
            shown += label->text();
        }
        QVERIFY(!shown.contains(QRegularExpression("harbour|Police|Patrol")));
        QVERIFY(!desk.window().menuBar()->isVisible());
        desk.press(Qt::Key_R, Qt::ControlModifier);
        QVERIFY(!desk.window().close());
        QVERIFY(!desk.hasDialog());
        QVERIFY(desk.text("lockNotice").endsWith("Unlock the console first."));
        QCOMPARE(namelessControlsIn(&desk.window()), QStringList());

        desk.type("high tide at noon");
        desk.press(Qt::Key_Return);
        QAWAIT(desk.text("lockNotice").contains("wrong passphrase"));
        desk.type("low tide at noon");
        desk.press(Qt::Key_Return);
        QAWAIT_EQUAL(desk.text("title"), "Police");
        QVERIFY(desk.text("bannerText0").startsWith("Patrol 1 in Police"));
    }

    void idleConsoleLocksOverAnOpenDialog()
    {
        HarbourDesk desk;
        desk.choose("lockWhenIdle");
        desk.type("5");
        desk.confirm();
        QCOMPARE(desk.settings().value("lock/idleSeconds").toInt(), 300);

        desk.settings().setValue("lock/idleSeconds", 2);
        desk.choose("lock");
        desk.fill("passphrase", "low tide at noon");
        desk.click("unlockConsole");
        desk.choose("regroup");
        const QDeadlineTimer busy(3000);
        QAWAIT((desk.press(Qt::Key_Shift), busy.hasExpired()));
        QVERIFY(desk.hasDialog());
        QAWAIT(desk.shows("lockPage"));
        QVERIFY(!desk.hasDialog());
    }

    void everyControlHasANameAndEveryPageFitsASmallScreen()
    {
        Desk desk;
        QCOMPARE(namelessControlsIn(&desk.window()), QStringList());
        desk.click("training");
        desk.clickRow("groups", "Fire North");
        desk.press(Qt::Key_F9);
        for (int page = tabsOf(desk)->count(); page-- > 0;) {
            QTest::mouseClick(tabsOf(desk), Qt::LeftButton, {}, tabsOf(desk)->tabRect(page).center());
            QCOMPARE(namelessControlsIn(&desk.window()).join(", "), "");
            QCOMPARE(desk.window().minimumSizeHint().expandedTo({1366, 700}), QSize(1366, 700));
        }

        int dialogs = 0;
        for (QAction* action : entriesUnder(desk.window().menuBar())) {
            if (action->isEnabled() && action->text().endsWith(u'…') && !action->objectName().isEmpty()) {
                action->trigger();
                QAWAIT(desk.hasDialog());
                const QWidget* dialog = QApplication::activeModalWidget();
                QCOMPARE(action->objectName() + namelessControlsIn(dialog).join(", "), action->objectName());
                QVERIFY2(dialog->width() <= 1366 && dialog->height() <= 720, qPrintable(action->objectName()));
                desk.press(Qt::Key_Escape);
                QAWAIT(!desk.hasDialog());
                ++dialogs;
            }
        }
        QVERIFY(dialogs > 10);
    }

    void everyActionHasAMenuEntryAndKeysOfItsOwn()
    {
        HarbourDesk desk;
        const QList<QAction*> entries = entriesUnder(desk.window().menuBar());
        QSet<QKeySequence> taken;
        for (QAction* action : desk.window().findChildren<QAction*>()) {
            QVERIFY2(action->text().isEmpty() || entries.contains(action), qPrintable(action->text()));
            for (const QKeySequence& keys : action->shortcuts()) {
                QVERIFY2(!taken.contains(keys), qPrintable(keys.toString()));
                taken.insert(keys);
            }
        }
    }

    void noTwoEntriesOfAMenuShareALetter()
    {
        HarbourDesk desk;
        for (const QMenu* menu : desk.window().menuBar()->findChildren<QMenu*>()) {
            QSet<QKeySequence> taken;
            for (const QAction* action : menu->actions()) {
                const QKeySequence letter = QKeySequence::mnemonic(action->text());
                QVERIFY2(letter.isEmpty() || !taken.contains(letter), qPrintable(action->text()));
                taken.insert(letter);
            }
        }
    }

    void tabGoesFromTheTopBarThroughTheListToItsDetails()
    {
        HarbourDesk desk;
        QAWAIT(desk.shows("members"));
        tabsOf(desk)->setFocus();
        const QStringList landmarks{"regroupButton", "groups", "rotateButton", "members", "tabs"};
        QStringList passed;
        for (int presses = 0; presses < 60 && !passed.contains("tabs"); ++presses) {
            desk.press(Qt::Key_Tab);
            if (const QString name = QApplication::focusWidget()->objectName(); landmarks.contains(name)) {
                passed.append(name);
            }
        }
        QCOMPARE(passed.join(", "), landmarks.join(", "));
    }

    void translationIsLoadedOnlyForItsLocale()
    {
        Desk desk;
        QFile file(desk.path("muster_de.qm"));
        QVERIFY(file.open(QIODevice::WriteOnly) && file.write(qmFileOf("Open", "Öffnen")) > 0);
        file.close();
        for (const auto& [locale, word] : {std::pair("de_AT", "Öffnen"), std::pair("fr_FR", "Open")}) {
            const ui::Translations translations(QLocale(locale), {desk.path("nowhere"), desk.path("")});
            desk.restart();
            QCOMPARE(desk.text("training"), QString(word));
        }
    }
};

MUSTER_TEST(FinishWindowTest)

} // namespace muster::tests

#include "finish_window_test.moc"
