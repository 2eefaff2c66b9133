#include "tests/site/bare_client.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace std::chrono_literals;

/// What a console finds, keeps ready and asks for again.
class LookupsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase()
    {
        m_site.emplace(QStringList{"engine1", "engine10", "medic4"});
        m_site->order(api::GroupCreate{.name = "Fire Engines", .users = {"engine1", "engine10"}});
    }
    void cleanupTestCase() { m_site.reset(); }

    void aSearchPutsTheClosestFirstAndIgnoresTheDomain()
    {
        const auto found = [this](const QString& text, int limit = 20) {
            QStringList names;
            for (const api::Found& hit : m_site->ask(api::SiteSearch{text, limit})) {
                names.append(nameOf(hit.kind) + u' ' + hit.name);
            }
            return names;
        };
        QCOMPARE(found("ENGINE"), QStringList({"user engine1", "user engine10", "group Fire Engines"}));
        QCOMPARE(found("engine", 1), QStringList{"user engine1"});
        QCOMPARE(found("example"), QStringList());
        QCOMPARE(found("sip:medic4@example.org"), QStringList{"user medic4"});
        QCOMPARE(found(m_site->keyOf("Fire Engines").first(6)), QStringList{"key Fire Engines"});
    }

    void aPlanStartsARegroupWithoutWhatHasBeenDeleted()
    {
        m_site->ask(api::UserCreate{.id = "leaver"});
        m_site->ask(api::PlanSave{.name = "Harbour", .groups = {"Fire Engines"}});
        m_site->ask(api::PlanSave{.name = "HARBOUR", .groups = {"Fire Engines"}, .users = {"medic4", "leaver"}});
        m_site->ask(api::UserDelete{{"leaver"}});
        m_site->stop();
        m_site->start();
        QCOMPARE(m_site->ask(api::PlanList{}).size(), 1);

        const api::RegroupReport report = m_site->order(api::RegroupCreate{.plan = "harbour"});

        QCOMPARE(report.warnings.filter("sip:leaver@example.org").size(), 1);
        QCOMPARE(m_site->status("HARBOUR").tally[HoldingState::Confirmed], 3);
        m_site->ask(api::PlanDelete{"harbour"});
        QVERIFY_FAILS(NotFound, m_site->ask(api::RegroupCreate{.plan = "harbour"}));
    }

    void aKeyShowsWhenItsConfirmationsCame()
    {
        m_site->switchOff("engine10");
        m_site->order(api::GroupRotate{"Fire Engines"});
        m_site->pass(90s);
        m_site->switchOn("engine10");

        const api::KeyDetails key = m_site->ask(api::KeyShow{m_site->keyOf("Fire Engines")});

        QCOMPARE(key.confirmations.size(), 2);
        QCOMPARE(key.confirmations.first().afterMs, 0);
        QCOMPARE(key.confirmations.last().afterMs, 90'000);
        QCOMPARE(key.confirmations.last().radios, 2);
        QCOMPARE(m_site->ask(api::KeyList{"Fire Engines"}).first().id, key.id);
        QVERIFY_FAILS(NotFound, m_site->ask(api::KeyShow{"not hex"}));
    }

    void theAuditLogIsFilteredByWhatEachRowConcerns()
    {
        m_site->pass(1min);
        const Instant start = m_site->clock().now();
        m_site->ask(api::UserCreate{.id = "visitor", .groups = {"Fire Engines"}});
        m_site->ask(api::GroupRotate{TestSite::everyone});
        m_site->order(api::UserDelete{{"visitor"}});
        const auto actions = [this](const api::AuditList& filter) {
            QStringList names;
            std::ranges::transform(m_site->ask(filter), std::back_inserter(names), &api::AuditRow::action);
            return names;
        };

        QCOMPARE(actions({.user = "sip:visitor@example.org"}), QStringList({"user.create", "user.delete"}));
        QCOMPARE(actions({.from = start, .operatorName = "Tester", .group = "Everyone"}), QStringList{"group.rotate"});
        QCOMPARE(actions({.until = start - 1s, .user = "sip:visitor@example.org"}), QStringList());
        QCOMPARE(actions({.operatorName = "nobody"}), QStringList());
    }

    void aRejectedKeyIsSentAgainOnRequest()
    {
        m_site->ask(api::GroupCreate{.name = "Medics", .users = {"medic4"}});
        BareClient second(*m_site, "medic4");
        second.authorise(second.token());
        second.subscribe(second.token(), documents::XcapPath::groupKeys(m_site->status("Medics").id));
        QTRY_COMPARE(second.received().size(), 1U);
        second.answer(second.received().back(), Error(ErrorCode::File, "It is busy."));
        QTRY_COMPARE(m_site->stateOf("medic4", "Medics"), "rejected: it is busy");

        m_site->ask(api::KeyResend{.group = "Medics"});
        QTRY_COMPARE(second.received().size(), 2U);
        second.answer(second.received().back());

        QTRY_VERIFY(m_site->stateOf("medic4", "Medics").startsWith("acknowledged"));
        QVERIFY(!m_site->ask(api::KeyResend{.group = "Medics"}).changed);
        QVERIFY(m_site->ask(api::KeyResend{.user = "engine1", .group = "Fire Engines"}).changed);
        QTRY_COMPARE(m_site->stateOf("engine1", "Fire Engines"), "confirmed");
    }

private:
    std::optional<TestSite> m_site;
};

MUSTER_TEST(LookupsTest)

} // namespace muster::tests

#include "lookups_test.moc"
