#include "api/requests/signalling_requests.h"
#include "documents/common/dialects.h"
#include "mikey/i_message.h"
#include "mikey/opener.h"
#include "tests/crypto/reference_sakke.h"
#include "tests/crypto/vector_file.h"
#include "tests/crypto/wolfssl_peer.h"
#include "tests/interop/sip_tap.h"
#include "tests/site/bare_client.h"
#include "tests/support/runner.h"
#include "tests/support/shared_files.h"

#include <QJsonDocument>

namespace muster::tests {

/// Muster's own radios read every form, so these tests judge the octets that a site sends.
class DialectsTest : public QObject {
    Q_OBJECT

    static api::BearerSet bearer() { return {{"Harbour", "000001F11000", {7}, "239.1.1.1", 5004}}; }
    static api::UserChange dialectOf(const QString& user, Dialect dialect)
    {
        return {.user = user, .dialect = dialect};
    }

    /// Which of two receivers that know one form each can open it: wolfSSL pads g^r, and the other never does.
    static QString openedBy(ByteView kms, ByteView identifier, const crypto::Rsk& rsk, ByteView encapsulated)
    {
        const bool padded = wolf::SakkeReceiver(kms, identifier, rsk).decapsulate(encapsulated).has_value();
        const bool unpadded =
            reference::decapsulate(kms, identifier, rsk, encapsulated, crypto::SakkePadding::Unpadded).has_value();
        return padded ? (unpadded ? "both" : "padded") : (unpadded ? "unpadded" : "neither");
    }

    static QString openedBy(TestSite& site, const QString& user, ByteView message)
    {
        const radio::RadioState radio = site.radio(user);
        const mikey::KeySet& keys =
            *radio.keySet(TestSite::userId(user).utf8(), radio.kms->periodAt(site.clock().now()));
        return openedBy(radio.kms->pubEncKey.bytes(), keys.uid, keys.rsk,
                        mikey::parseMessage(message).sakke().encapsulated);
    }

    /// The one user in about 153 for whom g^r of this key starts with a zero.
    static QString unluckyUserFor(TestSite& site, const mikey::KmsCertificate& kms, ByteView key)
    {
        for (int number = 0; number < 10'000; ++number) {
            QString user = QString("unit%1").arg(number);
            const mikey::Uid uid = kms.uidOf(TestSite::userId(user).utf8(), kms.periodAt(site.clock().now()));
            if (kms.pubEncKey.encapsulate(crypto::Ssv(key), uid) !=
                kms.pubEncKey.encapsulate(crypto::Ssv(key), uid, crypto::SakkePadding::Unpadded)) {
                return user;
            }
        }
        throw Error(ErrorCode::Internal, "The two paddings never differ.");
    }

    static Bytes exportedFor(TestSite& site, const QString& group, const QString& user)
    {
        const api::FileReport report = site.ask(api::GroupExportKeys{group});
        for (const QByteArray& line : QByteArrayView(report.files.at(0).reveal()).toByteArray().split('\n')) {
            if (const QJsonDocument entry = QJsonDocument::fromJson(line);
                entry["member"] == TestSite::userId(user).text()) {
                return fromBase64(entry["message"].toString().toStdString());
            }
        }
        fail(ErrorCode::NotFound, "The export has no line for " + user);
    }

    /// Such as "gmk wrapped" or "revoked musik bare", sorted. The marks are those in front of the key parameters.
    static QStringList formsOf(const radio::RadioState& radio, const std::vector<Bytes>& messages)
    {
        const mikey::Opener opener({*radio.kms}, radio.keySets);
        QStringList forms;
        for (const Bytes& message : messages) {
            const mikey::OpenedMessage opened = opener.open(message);
            const mikey::IMessage parsed = mikey::parseMessage(message);
            const mikey::ExtensionPayload* extension = parsed.extension(mikey::ExtensionType::KeyParameters);
            const std::string marks =
                extension != nullptr ? toHex(Bytes{extension->data.at(0), extension->data.at(32)}) : "";
            const char* kind = opened.isGroupKey                              ? "gmk"
                               : opened.keyId.hasPurpose(mikey::Purpose::Csk) ? "csk"
                                                                              : "musik";
            const std::map<std::pair<mikey::KeyFormat, std::string>, const char*> known{
                {{mikey::KeyFormat::Standard, "4300"}, " bare"},
                {{mikey::KeyFormat::Wrapped, "0a78"}, " wrapped"},
                {{mikey::KeyFormat::Draft, ""}, " draft"}};
            forms.append(QString(opened.revoked ? "revoked " : "") + kind + known.at({opened.format, marks}));
        }
        forms.sort();
        return forms;
    }

    static QStringList formsSentThrough(SipTap& tap) { return formsOf(tap.radio(), tap.takeKeyMessages()); }

private slots:
    void eachDialectGivesItsOwnVectorOfLeadingZeros()
    {
        SKIP_WITHOUT_SHARED_FILES();
        const Vector file = Vector::load("rfc6508.json");
        const Vector example = file.object("example");
        const crypto::SakkePublicKey kms(example.bytes("pub_enc_key"));
        const Bytes id = example.bytes("id");
        const auto rsk = example.secret<crypto::Rsk>("rsk");
        int differing = 0;
        for (const Vector& vector : file.cases("computed_leading_zeros")) {
            const auto sentIn = [&](Dialect dialect) {
                return kms.encapsulate(vector.secret<crypto::Ssv>("ssv"), id,
                                       documents::rulesOf(dialect).style.padding);
            };
            QCOMPARE(sentIn(Dialect::Standard), vector.bytes("encapsulated"));
            QCOMPARE(sentIn(Dialect::Openmcx), vector.bytes("encapsulated"));
            // Where only the hint is short, Streamwide reads a whole one too.
            if (const Bytes theirs = vector.bytes("encapsulated_short");
                theirs.size() == crypto::sakkeEncapsulatedSize && theirs != vector.bytes("encapsulated")) {
                ++differing;
                QCOMPARE(sentIn(Dialect::Streamwide), theirs);
                QCOMPARE(openedBy(kms.bytes(), id, rsk, theirs), "unpadded");
                QCOMPARE(openedBy(kms.bytes(), id, rsk, vector.bytes("encapsulated")), "padded");
            }
        }
        QVERIFY(differing > 0);
    }

    void aMemberWithALeadingZeroOpensItsGmkOnlyInItsOwnDialect()
    {
        TestSite site({"engine1"});
        const radio::RadioState first = site.radio("engine1");
        const QString unlucky = unluckyUserFor(site, *first.kms, first.groupKeys.at(0).key.reveal());
        site.ask(api::UserCreate{.id = unlucky, .groups = {TestSite::everyone}});
        SipTap tap(site, unlucky);
        QCOMPARE(openedBy(site, unlucky, tap.takeKeyMessages().at(0)), "padded");
        QCOMPARE(openedBy(site, unlucky, exportedFor(site, TestSite::everyone, unlucky)), "padded");

        const api::Report report = site.order(dialectOf(unlucky, Dialect::Streamwide));
        QVERIFY(report.warnings.join(u' ').contains("Export the keys of Everyone again"));
        QCOMPARE(openedBy(site, unlucky, tap.takeKeyMessages().at(0)), "unpadded");
        QCOMPARE(openedBy(site, unlucky, exportedFor(site, TestSite::everyone, unlucky)), "unpadded");
        QCOMPARE(site.stateOf(unlucky, TestSite::everyone), "confirmed");

        site.order(api::GroupRevoke{.group = TestSite::everyone, .noReplacement = true});
        const std::vector<Bytes> revocation = tap.takeKeyMessages();
        QCOMPARE(formsOf(tap.radio(), revocation), QStringList{"revoked gmk bare"});
        QCOMPARE(openedBy(site, unlucky, revocation.at(0)), "unpadded");
    }

    void theSameHoldsForAMusik()
    {
        TestSite site({"engine1"});
        site.order(bearer());
        const radio::RadioState first = site.radio("engine1");
        const QString unlucky = unluckyUserFor(site, *first.kms, first.musiks.at(0).key.reveal());
        site.ask(api::UserCreate{.id = unlucky, .dialect = Dialect::Streamwide});
        SipTap tap(site, unlucky);
        waitUntil("it has the MuSiK", [&] { return !tap.radio().musiks.empty(); });
        QCOMPARE(openedBy(site, unlucky, tap.takeKeyMessages().at(0)), "unpadded");

        site.order(dialectOf(unlucky, Dialect::Standard));
        QCOMPARE(openedBy(site, unlucky, tap.takeKeyMessages().at(0)), "padded");
    }

    void everyKindOfKeyGoesInTheUsersDialect_data()
    {
        QTest::addColumn<QString>("dialect");
        QTest::addColumn<QString>("form");
        QTest::newRow("standard") << "standard" << "bare";
        QTest::newRow("streamwide") << "streamwide" << "bare";
        QTest::newRow("softil") << "softil" << "bare";
        QTest::newRow("alea") << "alea" << "bare";
        QTest::newRow("openmcx") << "openmcx" << "wrapped";
    }

    void everyKindOfKeyGoesInTheUsersDialect()
    {
        QFETCH(QString, dialect);
        QFETCH(QString, form);
        TestSite site({"engine1"});
        site.ask(api::UserCreate{.id = "medic4", .groups = {TestSite::everyone}, .dialect = named<Dialect>(dialect)});
        SipTap tap(site, "medic4");
        site.order(bearer());
        site.order(api::SignallingRotate{.key = api::SignallingKind::Csk});
        QCOMPARE(formsSentThrough(tap), (QStringList{"csk " + form, "gmk " + form, "musik " + form}));

        site.order(api::GroupRevoke{TestSite::everyone});
        site.order(api::SignallingRotate{.revoke = true});
        QCOMPARE(formsSentThrough(tap),
                 (QStringList{"gmk " + form, "musik " + form, "revoked gmk " + form, "revoked musik " + form}));
        QCOMPARE(site.hear("medic4", site.talk("engine1", TestSite::everyone)), "mayday");

        QCOMPARE(formsOf(tap.radio(), {exportedFor(site, TestSite::everyone, "medic4")}), QStringList{"gmk " + form});
        QCOMPARE(formsOf(site.radio("engine1"), {exportedFor(site, TestSite::everyone, "engine1")}),
                 QStringList{"gmk bare"});
        QCOMPARE(site.ask(api::GroupExportKeys{TestSite::everyone}).warnings.join(u' ').contains("within 5 minutes"),
                 dialect == "openmcx");
    }

    void softilTakesTheUidsHexTextAsTheIdentifier()
    {
        TestSite site({"engine1"});
        site.ask(api::UserCreate{.id = "medic4", .groups = {TestSite::everyone}, .dialect = Dialect::Softil});
        SipTap tap(site, "medic4");
        const radio::RadioState radio = tap.radio();
        const std::uint64_t period = radio.kms->periodAt(site.clock().now());
        const mikey::KeySet& keys = *radio.keySet("sip:medic4@example.org", period);
        const Bytes message = tap.takeKeyMessages().at(0);
        const ByteView signature = ByteView(message).last(crypto::eccsiSignatureSize);
        const ByteView covered = ByteView(message).first(message.size() - signature.size());
        const mikey::Uid gms = radio.kms->uidOf("sip:gms@example.org", period);

        QVERIFY(radio.kms->pubAuthKey.verify(asBytes(toHex(gms)), covered, signature));
        QVERIFY(!radio.kms->pubAuthKey.verify(gms, covered, signature));
        QVERIFY(wolf::SakkeReceiver(radio.kms->pubEncKey.bytes(), asBytes(toHex(keys.uid)), keys.rsk)
                    .decapsulate(mikey::parseMessage(message).sakke().encapsulated)
                    .has_value());
        QCOMPARE(site.stateOf("medic4", TestSite::everyone), "confirmed");
    }

    void theDialectSaysHowTheGmsIsNamed()
    {
        TestSite site({"engine1", "medic4", "patrol9"});
        site.order(dialectOf("medic4", Dialect::Openmcx));
        site.order(dialectOf("patrol9", Dialect::Streamwide));
        site.order(api::GroupRotate{TestSite::everyone});
        const auto signerFor = [&site](const QString& user) {
            const radio::RadioState radio = site.radio(user);
            const auto opened =
                mikey::Opener({*radio.kms}, radio.keySets).open(exportedFor(site, TestSite::everyone, user));
            return QString::fromStdString(opened.initiator.value_or("hidden"));
        };

        QCOMPARE(signerFor("engine1"), "sip:gms@example.org");
        QCOMPARE(signerFor("medic4"), site.ask(api::SiteStatus{}).url + "/xcap-root/org.3gpp.MCPTT-GKTP/");
        QCOMPARE(signerFor("patrol9"), "hidden");
        // An enrolled radio knows the GMS by the name in its file.
        QCOMPARE(site.stateOf("medic4", TestSite::everyone), "confirmed");
        QCOMPARE(site.stateOf("patrol9", TestSite::everyone), "confirmed");
    }

    void aChangeOfDialectSendsTheLiveKeysAgain()
    {
        TestSite site({"engine1"});
        site.ask(api::UserCreate{.id = "medic4", .groups = {TestSite::everyone}});
        site.order(api::GroupCreate{.name = "Rail", .users = {"medic4"}, .format = GroupFormat::Draft});
        SipTap tap(site, "medic4");
        site.order(bearer());
        site.order(api::RegroupCreate{.name = "Team", .users = {"engine1", "medic4"}});
        const QString key = site.keyOf(TestSite::everyone);
        tap.takeMessages();

        site.preview(dialectOf("medic4", Dialect::Openmcx));
        site.order(dialectOf("medic4", Dialect::Standard));
        QCOMPARE(formsSentThrough(tap), QStringList());

        const api::Report report = site.order(dialectOf("medic4", Dialect::Openmcx));
        QVERIFY(report.warnings.join(u' ').contains("draft format, as those of Rail are"));
        QCOMPARE(formsSentThrough(tap), (QStringList{"gmk draft", "gmk wrapped", "musik wrapped"}));
        QCOMPARE(site.keyOf(TestSite::everyone), key);
        QCOMPARE(site.stateOf("medic4", "Team"), "confirmed");
    }

    void aRadioThatIsOffNoLongerCountsAsHavingTheKey()
    {
        TestSite site({"engine1"});
        site.switchOff("engine1");
        site.order(dialectOf("engine1", Dialect::Openmcx));
        site.stop();
        site.start();
        QCOMPARE(site.ask(api::UserShow{"engine1"}).dialect, Dialect::Openmcx);
        QVERIFY(site.stateOf("engine1", TestSite::everyone).startsWith("pending"));
        site.switchOn("engine1");
        QCOMPARE(site.stateOf("engine1", TestSite::everyone), "confirmed");
    }

    void aRefusedCskIsReplacedInTheNewDialect()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "engine1"});
        BareClient radio(site, "engine1");
        QCOMPARE(radio.authorise(radio.token()), "200");
        const auto messageTypeIn = [&](std::size_t number) {
            waitUntil("a CSK comes", [&] { return radio.received().size() > number; });
            const mikey::IMessage message = mikey::parseMessage(fromBase64(radio.received()[number].body));
            return int{message.extension(mikey::ExtensionType::KeyParameters)->data.at(0)};
        };
        site.ask(api::SignallingRotate{.key = api::SignallingKind::Csk});
        QCOMPARE(messageTypeIn(0), 0x43);
        radio.answer(radio.received()[0], Error(ErrorCode::Malformed, "The wrapper is missing."));
        waitUntil("the refusal is recorded", [&] {
            return site.ask(api::SignallingStatus{api::SignallingKind::Csk}).members.at(0).state ==
                   HoldingState::Rejected;
        });
        site.ask(dialectOf("engine1", Dialect::Openmcx));
        QCOMPARE(messageTypeIn(1), 0x0a);
    }

    void manyUsersAreChangedAtOnceOrNotAtAll()
    {
        TestSite site({"engine1", "engine2", "medic4", "patrol9"});
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1", "engine2"}});
        const auto dialects = [&] {
            QStringList names;
            for (const api::UserSummary& user : site.ask(api::UserList{})) {
                names.append(nameOf(user.dialect));
            }
            return names.join(u' ');
        };
        QVERIFY_FAILS(NotFound, site.ask(api::UserChange{.dialect = Dialect::Openmcx, .users = {"medic4", "nobody"}}));
        QVERIFY_FAILS(WrongCall, site.ask(api::UserChange{.name = "Same", .membersOf = {"Fire"}}));
        QCOMPARE(dialects(), "standard standard standard standard");

        const api::Report report = site.order(api::UserChange{
            .user = "medic4", .dialect = Dialect::Streamwide, .users = {"engine1"}, .membersOf = {"Fire"}});
        QCOMPARE(dialects(), "streamwide streamwide streamwide standard");
        QCOMPARE(report.summary, "The change is to 3 of 3 users: engine1, engine2 and medic4. Each is now sent keys in "
                                 "the streamwide dialect.");
        QCOMPARE(report.warnings.filter("only TLS protects").size(), 1);
    }
};

MUSTER_TEST(DialectsTest)

} // namespace muster::tests

#include "dialects_test.moc"
