#include "api/requests/partner_requests.h"
#include "documents/common/service_names.h"
#include "documents/sip/info_body.h"
#include "documents/sip/resource_lists.h"
#include "tests/site/bare_partner.h"
#include "tests/support/runner.h"
#include "transport/sip_dialog.h"

namespace muster::tests {

class PartnerDialectsTest : public QObject {
    Q_OBJECT

private slots:
    void aPartnerIsSentItsKeysAgainInItsDialect()
    {
        TestSite site({"engine1"});
        BarePartner partner(site);
        site.order(api::RegroupCreate{.name = "Harbour", .groups = {"East"}, .users = {"engine1"}});
        const auto lastKey = [&] { return partner.open(partner.asked().back().gktps.at(0).message); };
        const mikey::OpenedMessage before = lastKey();
        QCOMPARE(before.format, mikey::KeyFormat::Standard);

        site.ask(api::PartnerChange{"example.net", Dialect::Openmcx});
        QCOMPARE(site.ask(api::PartnerList{}).at(0).dialect, Dialect::Openmcx);
        waitUntil("the key comes again", [&] { return lastKey().format == mikey::KeyFormat::Wrapped; });
        QVERIFY(lastKey().key == before.key);

        // It never learns the new SPK, so it could not answer under it.
        partner.fallSilent();
        const api::PartnerReport accepted =
            site.ask(api::PartnerAccept{{{"offer", asBytes(documents::writePartnerFile({partner.card()}))}}});
        const Bytes spk = documents::readPartnerFile(accepted.files.at(0).reveal()).spkMessage;
        QCOMPARE(partner.open(spk).format, mikey::KeyFormat::Wrapped);
        QVERIFY_FAILS(NotFound, site.ask(api::PartnerChange{"example.com", Dialect::Openmcx}));
    }

    void aPartnerThatRefusedTheOldFormNeedNotWait()
    {
        TestSite site({"engine1"});
        BarePartner partner(site);
        partner.setRefusesKeys(true);
        site.order(api::RegroupCreate{.name = "Harbour", .groups = {"East"}, .users = {"engine1"}});
        const std::size_t asked = partner.asked().size();
        partner.setRefusesKeys(false);

        site.ask(api::PartnerChange{"example.net", Dialect::Openmcx});
        waitUntil("keys come", [&] { return partner.asked().size() > asked && !partner.asked().back().gktps.empty(); });
        QCOMPARE(partner.open(partner.asked().back().gktps.back().message).format, mikey::KeyFormat::Wrapped);
    }

    void aPartnersSubscriptionIsNotifiedAgain()
    {
        TestSite site({"engine1"});
        BarePartner partner(site);
        const GroupId harbour = site.order(api::RegroupCreate{.name = "Harbour", .groups = {"East"}}).id;
        transport::SipMessage request =
            transport::SipDialog::start(BarePartner::gms, "sip:gms@example.org", "<sip:gms@example.net>", site.random())
                .request("SUBSCRIBE");
        request.headers.add("Event", "xcap-diff");
        request.headers.add("P-Asserted-Identity", "<sip:gms@example.net>");
        const client::BodyParts parts{
            {.contentType = std::string(documents::serviceNames(Service::Mcptt).infoType),
             .content = documents::writeInfoBody({.callingGroup = GroupId::parse("east@example.net")})},
            {.contentType = std::string(documents::media::resourceLists),
             .content =
                 documents::writeResourceLists({{documents::writeXcapPath(documents::XcapPath::groupKeys(harbour))}})}};
        BareConnection connection(site);
        QCOMPARE(connection.send(request, client::withSignatures(parts, partner.keysOf(BarePartner::gms))), 200);

        const auto formatInNotify = [&](std::size_t number) {
            const documents::ProtectionKeys keys = partner.keysOf("sip:gms@example.org");
            const documents::XcapDiff diff =
                documents::readXcapDiff(transport::bodyPartsOf(connection.received(number)).front().content, &keys);
            return partner.open(diff.elements.at(0).gktps.at(0).message).format;
        };
        QCOMPARE(formatInNotify(0), mikey::KeyFormat::Standard);
        site.ask(api::PartnerChange{"example.net", Dialect::Openmcx});
        QCOMPARE(formatInNotify(1), mikey::KeyFormat::Wrapped);
    }
};

MUSTER_TEST(PartnerDialectsTest)

} // namespace muster::tests

#include "partner_dialects_test.moc"
