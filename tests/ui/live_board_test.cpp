#include "api/requests/group_requests.h"
#include "api/requests/operator_requests.h"
#include "tests/ui/desk.h"
#include "ui/board/board_page.h"
#include "ui/groups/emergency_commands.h"
#include "ui/groups/group_commands.h"
#include "ui/tables/table.h"
#include "ui/widgets/form.h"
#include "ui/window/attention_strip.h"

#include <QListView>
#include <QScrollBar>

namespace muster::tests {
namespace {

using namespace std::chrono_literals;

/// A site whose board the test writes, at the end of a link that the test can cut.
class ScriptedSite final : public api::Client {
public:
    api::GroupStatus& add(const QString& name, int memberCount)
    {
        api::GroupStatus& group = m_groups[name];
        group.id = GroupId::parse(QString(name).remove(u' ').toLower(), "script.example");
        group.name = name;
        group.settings.emplace();
        group.key = api::KeyView{.id = "0a41c7e2"};
        group.memberCount = memberCount;
        group.tally[HoldingState::Sent] = memberCount;
        for (int number = 0; number < memberCount; ++number) {
            group.members.append({.id = UserId::stored(QString("sip:unit%1@script.example").arg(number)),
                                  .name = QString("Unit %1").arg(number),
                                  .state = HoldingState::Sent});
        }
        return group;
    }

    void confirm(const QString& name, int first, int count)
    {
        api::GroupStatus& group = m_groups[name];
        for (int number = first; number < first + count; ++number) {
            group.members[number].state = HoldingState::Confirmed;
        }
        group.tally[HoldingState::Sent] -= count;
        group.tally[HoldingState::Confirmed] += count;
        publish(name);
    }

    void publish(const QString& name)
    {
        m_changed[name] = ++m_revision;
        wake();
    }

    void setRole(Role role) { m_role = role; }

    void setLink(bool up)
    {
        m_isUp = up;
        wake();
    }

protected:
    void send(api::Call call, api::AnswerCallback done) override
    {
        const qint64 after = call.arguments["after"].toInteger();
        if (!m_isUp) {
            done(Error(ErrorCode::Unreachable, "The link is cut."));
        } else if (call.name == api::SiteChanges::route.name && after == m_revision) {
            m_waiting = done;
        } else {
            done(api::Answer{answerTo(call, after)});
        }
    }

private:
    void wake()
    {
        if (m_waiting) {
            send({api::SiteChanges::route.name}, std::exchange(m_waiting, {}));
        }
    }

    QJsonValue answerTo(const api::Call& call, qint64 after) const
    {
        if (call.name == api::SiteChanges::route.name) {
            return api::toJson(api::Revision{m_revision});
        }
        if (call.name == api::SiteStatus::route.name) {
            return api::toJson(api::SiteStatusView{.domain = "script.example", .serving = true});
        }
        if (call.name == api::OperatorSelf::route.name) {
            return api::toJson(api::Identity{.role = m_role});
        }
        if (call.name == api::UserChanges::route.name) {
            return api::toJson(api::UserChangesView{});
        }
        api::BoardView board{.revision = m_revision, .complete = after == 0};
        for (const api::GroupStatus& group : m_groups) {
            if (call.arguments["group"] == group.id.text()) {
                return api::toJson(group);
            }
            if (board.complete || m_changed.value(group.name) > after) {
                board.groups.append(group);
            }
        }
        return api::toJson(board);
    }

    QMap<QString, api::GroupStatus> m_groups;
    QHash<QString, qint64> m_changed;
    qint64 m_revision = 1;
    Role m_role = Role::KeyOfficer;
    bool m_isUp = true;
    api::AnswerCallback m_waiting;
};

/// The board and the attention strip, alone in a window.
class ScriptedBoard {
public:
    explicit ScriptedBoard(const std::function<void(ScriptedSite&)>& fill)
    {
        QCoreApplication::installTranslator(&m_plurals);
        auto client = std::make_unique<ScriptedSite>();
        m_site = client.get();
        fill(*m_site);
        m_session.emplace(std::move(client), m_clock, m_theme, m_worker);
        auto* menus = new QMenuBar(&m_window);
        const auto* actions = new ui::Actions(menus);
        new ui::GroupCommands(*m_session, *actions, &m_window);
        new ui::EmergencyCommands(*m_session, *actions, &m_window);
        m_page = new ui::BoardPage(*m_session, *actions);
        QVBoxLayout* layout = ui::column(&m_window, 0);
        layout->addWidget(menus);
        layout->addWidget(new ui::AttentionStrip(*m_session, *actions));
        layout->addWidget(m_page, 1);
        m_window.resize(1366, 740);
        m_window.show();
    }

    ScriptedSite& site() const { return *m_site; }
    ui::Subject subject() const { return m_page->subject(); }
    QString text(const char* name) const { return m_window.findChild<QWidget*>(name)->property("text").toString(); }
    QAbstractItemView& view(const char* name) const { return *m_window.findChild<QAbstractItemView*>(name); }

    void clickRow(const char* name, int place, Qt::KeyboardModifiers modifiers = {}) const
    {
        const QModelIndex index = view(name).model()->index(place, 0);
        view(name).scrollTo(index, QAbstractItemView::PositionAtCenter);
        QTest::mouseClick(view(name).viewport(), Qt::LeftButton, modifiers, view(name).visualRect(index).center());
    }

private:
    SystemClock m_clock;
    ui::EnglishPlurals m_plurals;
    ui::Theme m_theme;
    ui::Worker m_worker;
    std::optional<ui::Session> m_session;
    QWidget m_window;
    ScriptedSite* m_site = nullptr;
    ui::BoardPage* m_page = nullptr;
};

} // namespace

class LiveBoardTest : public QObject {
    Q_OBJECT

private slots:
    void cutLinkIsSaidAndWhatWasMissedIsShownOnItsReturn()
    {
        const ScriptedBoard board([](ScriptedSite& site) { site.add("Fire", 3); });
        QAWAIT_EQUAL(board.text("attentionHeadline"), "Nothing needs attention");

        board.site().setLink(false);
        board.site().confirm("Fire", 0, 2);
        QAWAIT(board.text("attentionHeadline").endsWith("What you see may be stale."));
        QCOMPARE(board.text("holders"), "0 of 3");

        board.site().setLink(true);
        QAWAIT_EQUAL(board.text("attentionHeadline"), "Nothing needs attention");
        QAWAIT_EQUAL(board.text("holders"), "2 of 3");
    }

    void keysThatWillNotBeReplacedInGoodOrderNeedAttention()
    {
        const Instant now = SystemClock().now();
        const ScriptedBoard board([now](ScriptedSite& site) {
            site.add("Calm", 1).key->expires = now + 48h;
            site.add("Police", 1).key->expires = now + 3h + 50s;
            api::NextKeyView& next = site.add("Fire", 3).nextKey.emplace();
            next.activates = now + 20min + 50s;
            next.tally[HoldingState::Confirmed] = 1;
            next.tally[HoldingState::Sent] = 2;
        });
        QAWAIT_EQUAL(board.text("attentionHeadline"), "2 need attention");
        QCOMPARE(board.text("concern0"), "The key of Police expires in 3 h 0 min.");
        QCOMPARE(board.text("remedy0"), "Rotate…");
        QCOMPARE(board.text("concern1"), "Fire changes key in 20 min, with 2 members not ready.");
        QCOMPARE(board.text("remedy1"), "Send again");
    }

    void groupInClearComesBeforeAllElse()
    {
        const ScriptedBoard board([](ScriptedSite& site) {
            site.add("Air Unit", 1).key.reset();
            site.add("Mayday", 1).emergency = api::EmergencyView{.mode = EmergencyMode::Clear};
        });
        QAWAIT_EQUAL(board.text("concern0"), "Mayday is talking in clear.");
        QCOMPARE(board.text("remedy0"), "End emergency…");
        QCOMPARE(board.text("concern1"), "Air Unit has no key.");
    }

    void remedyBeyondTheOperatorsRoleIsNotOffered()
    {
        const ScriptedBoard board([](ScriptedSite& site) {
            site.setRole(Role::Dispatcher);
            site.add("Air Unit", 1).key.reset();
            site.add("Mayday", 1).emergency = api::EmergencyView{.mode = EmergencyMode::Clear};
        });
        QAWAIT_EQUAL(board.text("remedy0"), "End emergency…");
        QCOMPARE(board.text("concern1"), "Air Unit has no key.");
        QCOMPARE(board.text("remedy1"), "");
    }

    void selectionAndScrollPositionSurviveLiveUpdates()
    {
        const ScriptedBoard board([](ScriptedSite& site) {
            for (int number = 1; number <= 200; ++number) {
                site.add(QString("Group %1").arg(number), number == 120 ? 400 : 1);
            }
        });
        QAWAIT_EQUAL(board.text("title"), "Group 1");
        board.clickRow("groups", 120);
        QAWAIT_EQUAL(board.view("members").model()->rowCount(), 400);
        board.clickRow("members", 250);
        const auto positions = [&] {
            return QPoint(board.view("groups").verticalScrollBar()->value(),
                          board.view("members").verticalScrollBar()->value());
        };
        const QPoint before = positions();
        QVERIFY(before.x() > 0 && before.y() > 0);

        board.site().add("Air Unit", 1);
        board.site().publish("Air Unit");
        board.site().confirm("Group 120", 0, 100);
        QAWAIT_EQUAL(board.text("holders"), "100 of 400");
        QAWAIT_EQUAL(board.view("groups").currentIndex().row(), 121);

        QCOMPARE(board.view("members").currentIndex().row(), 150);
        QCOMPARE(board.subject().group.text(), "sip:group120@script.example");
        QCOMPARE(board.subject().users, QStringList{"sip:unit250@script.example"});
        QCOMPARE(positions(), before);
    }

    void largeSelectionFollowsItsMembersAsTheyPart()
    {
        const ScriptedBoard board([](ScriptedSite& site) { site.add("Fire", 300); });
        QAWAIT_EQUAL(board.view("members").model()->rowCount(), 300);
        board.clickRow("members", 50);
        board.clickRow("members", 149, Qt::ShiftModifier);
        const QStringList before = board.subject().users;
        QCOMPARE(before.size(), 100);

        board.site().confirm("Fire", 0, 100);
        QAWAIT_EQUAL(board.text("holders"), "100 of 300");
        QCOMPARE(board.subject().users, before.last(50) + before.first(50));
    }
};

MUSTER_TEST(LiveBoardTest)

} // namespace muster::tests

#include "live_board_test.moc"
