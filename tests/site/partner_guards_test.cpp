#include "api/requests/partner_requests.h"
#include "documents/common/service_names.h"
#include "documents/sip/info_body.h"
#include "documents/sip/resource_lists.h"
#include "mikey/derivations.h"
#include "tests/site/bare_partner.h"
#include "tests/support/runner.h"
#include "transport/sip_dialog.h"

namespace muster::tests {

using documents::GmopRequest;
using documents::XcapPath;

/// The site's side of each exchange, with a partner whose part the test plays.
class PartnerGuardsTest : public QObject {
    Q_OBJECT

    static GroupId id(const char* text) { return GroupId::parse(text); }

    static int subscribe(BareConnection& connection, TestSite& site, const documents::ProtectionKeys& keys,
                         const GroupId& temporaryGroup, const GroupId& constituent)
    {
        transport::SipMessage request =
            transport::SipDialog::start(BarePartner::gms, "sip:gms@example.org", "<sip:gms@example.net>", site.random())
                .request("SUBSCRIBE");
        request.headers.add("Event", "xcap-diff");
        request.headers.add("P-Asserted-Identity", "<sip:gms@example.net>");
        const documents::ResourceLists list{{documents::writeXcapPath(XcapPath::groupDocument(temporaryGroup)),
                                             documents::writeXcapPath(XcapPath::groupKeys(temporaryGroup))}};
        return connection.send(
            request,
            client::withSignatures({{.contentType = std::string(documents::serviceNames(Service::Mcptt).infoType),
                                     .content = documents::writeInfoBody({.callingGroup = constituent})},
                                    {.contentType = std::string(documents::media::resourceLists),
                                     .content = documents::writeResourceLists(list)}},
                                   keys));
    }

private slots:
    void thePrimaryChecksAndThenSendsTheKeySealedToThePartnersGms()
    {
        TestSite site({"engine1"});
        BarePartner partner(site);
        const GroupId harbour =
            site.order(api::RegroupCreate{.name = "Harbour", .groups = {"East"}, .users = {"engine1"}}).id;

        QCOMPARE(partner.asked().size(), 2U);
        QCOMPARE(partner.asked()[0].kind, GmopRequest::Kind::RegroupCheck);
        QVERIFY(partner.asked()[0].gktps.empty());
        QCOMPARE(partner.asked()[0].mark, partner.asked()[1].mark);
        const mikey::OpenedMessage opened = partner.open(partner.asked()[1].gktps.at(0).message);
        const radio::GroupKey held = *site.radio("engine1").currentGmk(harbour, site.clock().now());
        QVERIFY(mikey::Gmk(opened.key.reveal()) == held.key);
        QCOMPARE(opened.csbId.value(), mikey::gukIdOf(held.id, held.key, BarePartner::gms).value());

        const GmopRequest read{GmopRequest::Kind::GetExcludingMemberList};
        const auto keys = partner.keysOf(BarePartner::gms);
        const auto answer = partner.send(partner.requestFor(XcapPath::groupDocument(harbour), read, keys));
        const auto document = documents::readGroupDocument(transport::bodyPartsOf(answer).at(0).content);
        QCOMPARE(document.constituents, std::vector{id("east@example.net")});
        QVERIFY(document.members.empty());
        QCOMPARE(
            partner.send(partner.requestFor(XcapPath::groupDocument(id("everyone@example.org")), read, keys)).status,
            403);
    }

    void thePublishedSubscriptionGivesKeysOnlyForAConstituent()
    {
        TestSite site({"engine1"});
        BarePartner partner(site);
        const GroupId harbour = site.order(api::RegroupCreate{.name = "Harbour", .groups = {"East"}}).id;
        const GroupId ours = site.order(api::RegroupCreate{.users = {"engine1"}, .keying = Keying::TemporaryGroup}).id;
        const GroupId east = id("east@example.net");
        const auto keys = partner.keysOf(BarePartner::gms);
        BareConnection connection(site);
        QCOMPARE(subscribe(connection, site, keys, ours, east), 403);
        QCOMPARE(subscribe(connection, site, keys, harbour, id("west@example.net")), 403);
        QCOMPARE(subscribe(connection, site, {Bytes(16, 1), partner.spk().id, BarePartner::gms}, harbour, east), 403);
        QCOMPARE(subscribe(connection, site, keys, harbour, east), 200);

        const auto keyInNotify = [&](std::size_t number) {
            const auto theirs = partner.keysOf("sip:gms@example.org");
            const client::BodyParts parts = transport::bodyPartsOf(connection.received(number));
            client::verifySignatures(parts, theirs);
            const documents::XcapDiff diff = documents::readXcapDiff(parts.front().content, &theirs);
            return QString::fromStdString(partner.open(diff.elements.at(0).gktps.at(0).message).keyId.toHex());
        };
        QCOMPARE(keyInNotify(0), site.keyOf("Harbour"));
        site.order(api::GroupRotate{"Harbour"});
        QCOMPARE(keyInNotify(1), site.keyOf("Harbour"));
        site.order(api::PartnerRemove{"example.net"});
        QCOMPARE(connection.received(2).headers.value("Subscription-State"), "terminated;reason=rejected");
        QVERIFY(connection.received(2).body.empty());
    }

    void aNotificationCountsOnlyIfEverythingAboutItHolds()
    {
        TestSite site({"engine1"});
        BarePartner partner(site);
        const GroupId fire = id("fire@example.org");
        const GroupId flood = id("flood@example.net");
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1"}});
        const auto keys = partner.keysOf(BarePartner::gms);
        const auto notification = [&](const GroupId& temporaryGroup, const documents::Gktp& key,
                                      const documents::ProtectionKeys& under) {
            return partner.requestFor(XcapPath::regroupMark(fire, temporaryGroup),
                                      {GmopRequest::Kind::RegroupNotification,
                                       {temporaryGroup, BarePartner::gms, {fire}},
                                       "Flood",
                                       Service::Mcptt,
                                       {key}},
                                      under);
        };
        const auto statusOf = [&](const transport::HttpRequest& request) { return partner.send(request).status; };
        const documents::Gktp key = partner.sealGmk(flood);
        QCOMPARE(statusOf(notification(flood, key, keys)), 404);
        site.ask(api::PartnerShare{"Fire", "example.net"});

        QCOMPARE(statusOf(notification(flood, key, {Bytes(16, 1), partner.spk().id, BarePartner::gms})), 401);
        transport::HttpRequest request = notification(flood, key, keys);
        request.headers.set(client::assertedIdentityHeader, "sip:gms@stranger.example");
        QCOMPARE(statusOf(request), 401);
        request = notification(flood, key, keys);
        request.method = "DELETE";
        QCOMPARE(statusOf(request), 401);
        request = notification(flood, key, keys);
        site.pass(std::chrono::minutes(6));
        QCOMPARE(statusOf(request), 401);
        QVERIFY(partner.send(notification(flood, partner.sealGmk(flood, "sip:pump1@example.net"), keys))
                    .body.find("wrong_signer") != std::string::npos);
        QVERIFY(partner.send(notification(flood, partner.sealGmk(fire), keys)).body.find("invalid_key") !=
                std::string::npos);
        QCOMPARE(statusOf(notification(id("flood@example.org"), key, keys)), 403);
        QVERIFY(site.ask(api::RegroupList{}).isEmpty());

        request = notification(flood, key, keys);
        QCOMPARE(statusOf(request), 200);
        QCOMPARE(statusOf(request), 401);
        site.settle();
        QCOMPARE(site.stateOf("engine1", "Flood"), "confirmed");
    }

    void aPartnerThatRefusesTheKeyIsSentNoOtherWhileItShowsAsRejected()
    {
        TestSite site({"engine1"});
        BarePartner partner(site);
        partner.setRefusesKeys(true);
        const GroupId harbour =
            site.order(api::RegroupCreate{.name = "Harbour", .groups = {"East"}, .users = {"engine1"}}).id;
        QVERIFY(site.stateOf("east@example.net", "Harbour").startsWith("rejected"));
        const mikey::OpenedMessage refused = partner.open(partner.asked().back().gktps.at(0).message);
        site.settle();
        QVERIFY(site.radio("engine1").currentGmk(harbour, site.clock().now())->id.value() != refused.keyId.value());

        const int before = partner.greetings();
        site.ask(api::PartnerShare{TestSite::everyone, "example.net"});
        waitUntil("it is greeted twice", [&] { return partner.greetings() >= before + 2; });
        QCOMPARE(partner.asked().size(), 2U);

        partner.setRefusesKeys(false);
        site.pass(std::chrono::minutes(10));
        waitUntil("it is back", [&] { return site.stateOf("east@example.net", "Harbour").startsWith("relayed"); });
        QCOMPARE(partner.asked().at(2).kind, GmopRequest::Kind::RegroupCheck);
    }

    void aSilentPartnerLeavesNothingHalfMade()
    {
        TestSite site({"engine1"});
        BarePartner partner(site);
        waitUntil("the link is up",
                  [&] { return site.ask(api::PartnerList{}).first().link == api::PartnerLinkState::Up; });
        partner.fallSilent();
        const auto outcome =
            attempt([&] { return site.ask(api::RegroupCreate{.groups = {"East"}, .users = {"engine1"}}); });
        QVERIFY(!outcome.ok());
        QVERIFY2(outcome.error().cause().ends_with(
                     "East (example.net) is left out: there is no link to example.net, as it does not answer."),
                 outcome.error().what());
        QVERIFY(site.ask(api::RegroupList{}).isEmpty());
        QVERIFY(site.audited("regroup.").isEmpty());
    }

    void aFileThatWasChangedOrIsNotForThisSiteIsRefused()
    {
        TestSite county({});
        TestSite valley({}, 2, "example.net");
        const api::PrivateFile offer = county.ask(api::PartnerOffer{}).files.front();
        QVERIFY_FAILS(InvalidValue, county.ask(api::PartnerAccept{{offer}}));
        QVERIFY_FAILS(Malformed, valley.ask(api::PartnerAccept{{{"offer", offer.reveal().first(200)}}}));

        const QString fingerprint = valley.preview(api::PartnerAccept{{offer}}).fingerprint;
        documents::PartnerFile changed = documents::readPartnerFile(offer.reveal());
        changed.card.sipUri += ";x";
        const api::PartnerReport reply =
            valley.ask(api::PartnerAccept{{{"offer", asBytes(documents::writePartnerFile(changed))}}});
        QVERIFY(reply.fingerprint != fingerprint);
        QVERIFY_FAILS(WrongSigner, county.ask(api::PartnerAccept{reply.files}));
        QVERIFY(county.ask(api::PartnerList{}).isEmpty());

        TestSite impostor({}, 3);
        QVERIFY_FAILS(Conflict, valley.ask(api::PartnerAccept{impostor.ask(api::PartnerOffer{}).files}));
    }
};

MUSTER_TEST(PartnerGuardsTest)

} // namespace muster::tests

#include "partner_guards_test.moc"
