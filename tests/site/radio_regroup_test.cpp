#include "client/feature_tags.h"
#include "tests/site/bare_client.h"
#include "tests/support/runner.h"

namespace muster::tests {

using documents::RegroupBody;

/// Regroups that a radio asks for over SIP.
class RadioRegroupTest : public QObject {
    Q_OBJECT

private slots:
    void init()
    {
        m_site.emplace(QStringList{"engine1", "medic4"});
        m_site->ask(api::UserCreate{.id = "chief", .mayRegroup = true, .groups = {TestSite::everyone}});
        m_site->order(api::GroupCreate{.name = "Fire", .users = {"engine1", "chief"}});
        m_site->order(api::GroupCreate{.name = "Medics", .users = {"medic4"}});
        m_chief.emplace(*m_site, "chief");
        m_chief->authorise(m_chief->token(), {client::seedsTag});
    }
    void cleanup()
    {
        m_chief.reset();
        m_site.reset();
    }

    void theMembersGetTheRequestersSeed()
    {
        const RegroupBody request = regroupOfFire("quay");

        QCOMPARE(m_chief->requestRegroup(request), "200");

        QTRY_COMPARE(m_site->stateOf("engine1", "quay"), "confirmed");
        QVERIFY(m_site->radio("engine1").currentRgk(request.regroup)->seed == *request.seed);
        QCOMPARE(m_site->stateOf("medic4", "quay"), "no member");
        QCOMPARE(m_site->status("quay").memberCount, 2);
        QCOMPARE(m_site->ask(api::AuditList{.limit = 1}).first().operatorName, "sip:chief@example.org");

        QCOMPARE(m_chief->requestRegroup({.action = RegroupBody::Action::Remove, .regroup = request.regroup}), "200");
        QTRY_VERIFY(m_site->radio("engine1").regroupKeys.empty());
    }

    void refusalsCarryTheStandardsWarnings()
    {
        const RegroupBody removal{.action = RegroupBody::Action::Remove, .regroup = regroupOfFire("quay").regroup};
        RegroupBody ofStranger = regroupOfFire("pier");
        ofStranger.groups.clear();
        ofStranger.users = {TestSite::userId("stranger")};
        RegroupBody onOthersGroup = regroupOfFire("pier");
        onOthersGroup.preconfiguredGroup = m_site->status("Medics").id;

        QCOMPARE(m_chief->requestRegroup(removal), "403 163");
        QCOMPARE(m_chief->requestRegroup(ofStranger), "404 141");
        QCOMPARE(m_chief->requestRegroup(onOthersGroup), "480");
        QCOMPARE(m_chief->requestRegroup(regroupOfFire("engine1")), "403 165");
        QCOMPARE(m_chief->requestRegroup(regroupOfFire("quay")), "200");
        QCOMPARE(m_chief->requestRegroup(regroupOfFire("quay")), "403 165");
        QCOMPARE(m_chief->requestRegroup(regroupOfFire("pier")), "403 148");

        m_site->ask(api::UserChange{.user = "chief", .mayRegroup = false});
        QCOMPARE(m_chief->requestRegroup(regroupOfFire("pier")), "403 160");
        QCOMPARE(m_chief->requestRegroup(removal), "403 161");
        QCOMPARE(m_site->ask(api::RegroupList{}).size(), 1);
    }

    void onlyGroupsThatItsUserMayTalkInAreRegrouped()
    {
        RegroupBody ofBoth = regroupOfFire("quay");
        ofBoth.groups.push_back(m_site->status("Medics").id);
        QCOMPARE(m_chief->requestRegroup(ofBoth), "403 160");

        m_site->ask(api::GroupAdd{.group = "Medics", .users = {"chief"}, .receiveOnly = true});
        QCOMPARE(m_chief->requestRegroup(ofBoth), "403 160");
        QVERIFY(m_site->ask(api::RegroupList{}).isEmpty());
    }

private:
    RegroupBody regroupOfFire(const QString& id)
    {
        return {.regroup = GroupId::parse(id, TestSite::domain),
                .preconfiguredGroup = m_site->status(TestSite::everyone).id,
                .groups = {m_site->status("Fire").id},
                .seed = m_site->random().secret<mikey::RgkSeed>()};
    }

    std::optional<TestSite> m_site;
    std::optional<BareClient> m_chief;
};

MUSTER_TEST(RadioRegroupTest)

} // namespace muster::tests

#include "radio_regroup_test.moc"
