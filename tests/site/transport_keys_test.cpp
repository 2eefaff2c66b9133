#include "api/requests/interworking_requests.h"
#include "tests/site/signing_handset.h"
#include "tests/support/runner.h"

#include <QJsonDocument>

namespace muster::tests {

class TransportKeysTest : public QObject {
    Q_OBJECT

private slots:
    void withTransportKeysOnlyASignedRequestIsAnsweredAndItsKeysAreWrapped()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const std::string token = handset.signIn().accessToken;
        const documents::TransportKeys former = site.exportKeys("engine1");
        QVERIFY(site.exportKeys("engine1") == former);
        const documents::TransportKeys keys = site.exportKeys("engine1", true);

        const transport::HttpResponse answer = handset.askKms(token, keys);
        QCOMPARE(answer.status, 200);
        QVERIFY(answer.body.find("EncKeyContentType") != std::string::npos);
        QCOMPARE(handset.askKms(token).status, 403);
        QCOMPARE(handset.askKms(token, documents::writeKmsRequest(handset.envelope(), nullptr)).status, 403);
        QCOMPARE(handset.askKms(token, former).status, 403);

        site.ask(api::UserLockOut{"engine1"});
        site.ask(api::UserReinstate{"engine1"});
        QVERIFY_FAILS(NotFound, site.ask(api::TransportKeysRemove{"engine1"}));
        QVERIFY(site.exportKeys("engine1") != keys);
    }

    void transportKeysMayBeGivenInAFile()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const auto load = [&site](const QString& named, const QString& key) {
            const QJsonObject trk{{"id", "00000101"}, {"key", key}};
            const QByteArray file = QJsonDocument(QJsonObject{{"user", named}, {"trk", trk}}).toJson();
            return site.ask(api::TransportKeysLoad{"engine1", {{"keys", asBytes(file.toStdString())}}});
        };
        const QString key(64, u'7');
        QVERIFY_FAILS(Conflict, load("medic4", key));
        QVERIFY_FAILS(Malformed, load("engine1", "77"));

        QVERIFY(load("engine1", key).changed);
        QVERIFY(!load("engine1", key).changed);

        const std::string token = handset.signIn().accessToken;
        const documents::TransportKeys keys{mikey::TransportKey(Bytes(32, 0x77)), mikey::KeyId(0x101)};
        QCOMPARE(handset.askKms(token, keys).status, 200);
        QCOMPARE(handset.askKms(token).status, 403);
        site.ask(api::TransportKeysRemove{"engine1"});
        QCOMPARE(handset.askKms(token).status, 200);
    }

    void eachHandsetGetsItsOwnInterKmRecOnceThereIsATrk()
    {
        IssuerSite site;
        SigningHandset handset(site);
        site.ask(api::InterworkingLoad{"engine1",
                                       {{"records", asBytes("0102beef 020101 0002aaaa\n0102beef 020102 0002bbbb\n")}}});
        const auto firstRecord = [&site] { return site.ask(api::InterworkingList{}).users.at(0).records.at(0); };
        QVERIFY(firstRecord().reason.startsWith("held back"));
        const documents::TransportKeys keys = site.exportKeys("engine1");
        QVERIFY(firstRecord().reason.startsWith("free"));
        const auto payloadFor = [&](const std::string& clientId) {
            const transport::HttpResponse answer = handset.askKms(handset.signIn().accessToken, keys, clientId);
            const auto record = documents::readKmsInterKmRec(answer.body, handset.envelope(), keys);
            return record ? toHex(record->payload.reveal()) : "none";
        };

        QCOMPARE(payloadFor(""), "none");
        QCOMPARE(payloadFor("urn:uuid:first"), "aaaa");
        QCOMPARE(payloadFor("urn:uuid:second"), "bbbb");
        QCOMPARE(payloadFor("urn:uuid:first"), "aaaa");
        QCOMPARE(firstRecord().clientId, "urn:uuid:first");
    }
};

MUSTER_TEST(TransportKeysTest)

} // namespace muster::tests

#include "transport_keys_test.moc"
