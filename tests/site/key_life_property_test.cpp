#include "model/records.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"

namespace muster::tests {
namespace {

/// Random orders, with radios going on and off and time passing, on a site of five users and three groups.
class RandomShift {
public:
    explicit RandomShift(std::uint64_t seed) : m_engine(seed), m_site(m_users, seed)
    {
        using namespace std::chrono_literals;
        m_site.order(api::GroupChange{.group = TestSite::everyone, .settings = {.rotationInterval = 50min}});
        m_site.order(
            api::GroupCreate{.name = "Fire",
                             .users = m_users.first(3),
                             .settings = {.rekeyOnJoin = true, .rotationInterval = 30min, .emergencyGroup = true}});
        m_site.order(api::GroupCreate{.name = "Split",
                                      .users = m_users.last(3),
                                      .settings = {.rotationInterval = 40min},
                                      .format = GroupFormat::Draft,
                                      .splitKeys = true});
        for (const radio::RadioStatus& radio : m_site.fleet().status()) {
            m_radioOf[radio.user] = radio.path;
        }
    }

    /// Returns what it did, or nothing if the site refused it by one of its rules.
    QString step()
    {
        const auto& [name, act] = anyOf(m_steps);
        try {
            act();
        } catch (const Error& refusal) {
            if (!QList{ErrorCode::NotFound, ErrorCode::Conflict, ErrorCode::NoKey, ErrorCode::AlreadyExists,
                       ErrorCode::AlreadyRegrouped}
                     .contains(refusal.code())) {
                throw;
            }
            return {};
        }
        m_site.settle();
        return name;
    }

    /// Each way in which the site's word and the radios' keys disagree.
    QStringList faults()
    {
        QStringList found;
        const std::vector<radio::RadioStatus> radios = m_site.fleet().status();
        for (const api::GroupSummary& summary : m_site.ask(api::SiteBoard{}).groups) {
            const api::GroupStatus group = m_site.status(summary.id.text());
            for (const radio::RadioStatus& radio : radios) {
                if (const QString fault = faultOf(radio, group); !fault.isEmpty()) {
                    found.append(QString("%1 in %2 %3").arg(radio.name, group.name, fault));
                }
            }
        }
        return found;
    }

    int confirmationsSeen() const { return m_confirmationsSeen; }

private:
    QString faultOf(const radio::RadioStatus& radio, const api::GroupStatus& group)
    {
        const radio::RadioState state = m_site.fleet().stateOf(radio.path);
        QSet<QString>& everHeld = m_everHeld[radio.path];
        for (const radio::GroupKey& key : state.groupKeys) {
            everHeld.insert(keyIdText(key.id.value()));
        }
        for (const radio::RegroupKey& key : state.regroupKeys) {
            everHeld.insert(keyIdText(key.id.value()));
        }
        const auto had = [&everHeld](const auto& key) { return key && everHeld.contains(key->id); };

        const auto member = std::ranges::find(group.members, radio.user, &api::MemberStatus::id);
        if (member == group.members.end() || m_radioOf.value(radio.user) != radio.path) {
            const bool inherits = group.regroup && group.regroup->keying == Keying::Inherited;
            return !inherits && (had(group.key) || had(group.nextKey) || had(group.floorKey))
                       ? "is an outsider with a key"
                       : "";
        }
        if (member->receiveOnly && had(group.floorKey)) {
            return "is receive-only and has the floor key";
        }
        if (member->state == HoldingState::Confirmed) {
            ++m_confirmationsSeen;
            const bool lacksFloorKey =
                group.floorKey && !member->receiveOnly &&
                state.groupKey(mikey::GmkId::fromHex(group.floorKey->id.toStdString())) == nullptr;
            return lacksFloorKey || m_site.keyHeldIn(state, group.id) != group.key->id ? "is confirmed without the key"
                                                                                       : "";
        }
        const bool hasExcuse =
            !group.key || radio.link == radio::LinkState::Off || member->reason.startsWith("not in the");
        return hasExcuse ? "" : "is on line and " + nameOf(member->state) + ": " + member->reason;
    }

    template <typename List>
    const typename List::value_type& anyOf(const List& list)
    {
        return list[m_engine() % list.size()];
    }
    bool coin() { return m_engine() % 2 == 0; }
    std::chrono::minutes someMinutes() { return std::chrono::minutes(1 + m_engine() % 25); }
    QString user() { return anyOf(m_users); }
    QString group() { return anyOf(m_groups); }
    QString regroup() { return coin() ? "Harbour" : "Bridge"; }
    QString either() { return m_engine() % 3 == 0 ? regroup() : group(); }

    void flipRadio()
    {
        const radio::RadioStatus radio = anyOf(m_site.fleet().status());
        if (radio.link != radio::LinkState::Off) {
            m_site.fleet().switchOff(radio.path);
        } else if (m_radioOf.value(radio.user) == radio.path) {
            m_site.fleet().switchOn(radio.path);
        }
    }

    void loseOrReplaceRadio()
    {
        const QString name = user();
        const UserId id = TestSite::userId(name);
        if (m_radioOf.contains(id)) {
            m_site.ask(api::UserLockOut{name});
            m_site.fleet().switchOff(m_radioOf.take(id));
        } else {
            m_site.ask(api::UserReinstate{name});
            m_radioOf[id] = m_site.addRadio(name);
        }
    }

    void startRegroup()
    {
        m_site.order(api::RegroupCreate{.name = regroup(),
                                        .groups = coin() ? QStringList{"Fire"} : QStringList(),
                                        .users = {user(), user()},
                                        .keying = m_engine() % 3 == 0 ? Keying::Inherited : Keying::Seeded});
    }

    void restart()
    {
        m_site.stop();
        m_site.clock().advance(someMinutes());
        m_site.start();
    }

    const QStringList m_users{"a", "b", "c", "d", "e"};
    const QStringList m_groups{TestSite::everyone, "Fire", "Split"};
    const std::vector<std::pair<QString, std::function<void()>>> m_steps{
        {"switch", [this] { flipRadio(); }},
        {"switch", [this] { flipRadio(); }},
        {"switch", [this] { flipRadio(); }},
        {"wait", [this] { m_site.clock().advance(someMinutes()); }},
        {"wait", [this] { m_site.clock().advance(someMinutes()); }},
        {"restart", [this] { restart(); }},
        {"lose", [this] { loseOrReplaceRadio(); }},
        {"rotate", [this] { m_site.order(api::GroupRotate{group()}); }},
        {"schedule", [this] { m_site.order(api::GroupRotate{group(), m_site.clock().now() + someMinutes()}); }},
        {"revoke", [this] { m_site.order(api::GroupRevoke{group(), m_engine() % 3 == 0}); }},
        {"interval",
         [this] {
             m_site.order(api::GroupChange{.group = group(), .settings = {.rotationInterval = 3 * someMinutes()}});
         }},
        {"add", [this] { m_site.order(api::GroupAdd{group(), {user(), user()}, coin()}); }},
        {"remove", [this] { m_site.order(api::GroupRemove{group(), {user()}}); }},
        {"export", [this] { m_site.order(api::GroupExportKeys{group()}); }},
        {"regroup", [this] { startRegroup(); }},
        {"regroup", [this] { startRegroup(); }},
        {"invite", [this] { m_site.order(api::RegroupAdd{.regroup = regroup(), .users = {user()}}); }},
        {"uninvite", [this] { m_site.order(api::RegroupRemove{.regroup = regroup(), .users = {user()}}); }},
        {"reseed", [this] { m_site.order(api::RegroupReseed{regroup()}); }},
        {"end", [this] { m_site.order(api::RegroupEnd{regroup()}); }},
        {"check", [this] { m_site.order(api::GroupCheck{either()}); }},
        {"declare", [this] { m_site.order(api::EmergencyDeclare{either()}); }},
        {"calm", [this] { m_site.order(api::EmergencyEnd{either()}); }},
        {"calm", [this] { m_site.order(api::EmergencyEnd{either()}); }},
    };

    std::mt19937_64 m_engine;
    TestSite m_site;
    /// A locked-out user has none.
    QHash<UserId, QString> m_radioOf;
    QHash<QString, QSet<QString>> m_everHeld;
    int m_confirmationsSeen = 0;
};

} // namespace

class KeyLifePropertyTest : public QObject {
    Q_OBJECT

private slots:
    /// MUSTER_TEST_SEEDS asks for more seeds than the usual two.
    void confirmedMeansHeldAndNoOutsiderHoldsAKey_data()
    {
        QTest::addColumn<int>("seed");
        for (int seed = 1; seed <= std::max(2, qEnvironmentVariableIntValue("MUSTER_TEST_SEEDS")); ++seed) {
            QTest::addRow("%d", seed) << seed;
        }
    }
    void confirmedMeansHeldAndNoOutsiderHoldsAKey()
    {
        constexpr int steps = 80;
        QFETCH(const int, seed);
        RandomShift shift(seed);
        QStringList history;
        while (history.size() < steps) {
            if (const QString done = shift.step(); !done.isEmpty()) {
                history.append(done);
            }
            const QStringList faults = shift.faults();
            QVERIFY2(faults.isEmpty(), qPrintable(faults.join("; ") + ", after: " + history.join(u' ')));
        }
        QVERIFY(shift.confirmationsSeen() > steps);
    }
};

MUSTER_TEST(KeyLifePropertyTest)

} // namespace muster::tests

#include "key_life_property_test.moc"
