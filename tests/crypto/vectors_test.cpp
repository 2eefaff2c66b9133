#include "crypto/kdf.h"
#include "mikey/derivations.h"
#include "mikey/i_message.h"
#include "mikey/opener.h"
#include "mikey/sealer.h"
#include "tests/crypto/octets.h"
#include "tests/crypto/reference_group.h"
#include "tests/crypto/vector_file.h"
#include "tests/support/runner.h"
#include "tests/support/shared_files.h"

#include <QJsonArray>

namespace muster::tests {

using namespace crypto;
using namespace mikey;

class VectorsTest : public QObject {
    Q_OBJECT

    static KmsCertificate certificateIn(const Vector& file)
    {
        const Vector kms = file.object("kms");
        return {kms.text("uri"), kms.number("key_period"), kms.number("key_offset"),
                SakkePublicKey(kms.bytes("pub_enc_key")), EccsiPublicKey(kms.bytes("pub_auth_key"))};
    }

    static KeySet keySetIn(const Vector& file, std::string_view uri)
    {
        const Vector vector = file.find("key_sets", "uri", uri);
        KeySet keySet{.uri = vector.text("uri"),
                      .periodNumber = vector.number("period_no"),
                      .rsk = vector.secret<Rsk>("rsk"),
                      .ssk = vector.secret<Ssk>("ssk"),
                      .pvt = vector.bytes("pvt")};
        std::ranges::copy(vector.secret<Mac>("uid").reveal(), keySet.uid.begin());
        return keySet;
    }

    static Opener responderOf(const Vector& file, const Vector& message)
    {
        return {{certificateIn(file)}, {keySetIn(file, message.text("responder"))}};
    }

private slots:
    void initTestCase() { SKIP_WITHOUT_SHARED_FILES(); }

    void missingVectorsFailInsteadOfPassing()
    {
        const Vector hollow(QJsonObject{{"cases", QJsonArray()}, {"key", ""}});
        QVERIFY_FAILS(Malformed, Vector::load("absent.json"));
        QVERIFY_FAILS(Malformed, hollow.cases());
        QVERIFY_FAILS(Malformed, hollow.bytes("key"));
        QVERIFY_FAILS(Malformed, hollow.number("key"));
        QVERIFY_FAILS(Malformed, hollow.object("example"));
    }

    void eccsiGivesEveryValueOfRfc6507()
    {
        const Vector rfc = Vector::load("rfc6507.json");
        const Bytes id = rfc.bytes("id");
        ScriptedRandom random{rfc.bytes("v"), rfc.bytes("j")};

        const EccsiKmsKey kms(rfc.secret<Ksak>("ksak"));
        const EccsiKeyPair pair = kms.issue(id, random);
        const Bytes signature = EccsiSigner(kms.publicKey(), id, pair.ssk, pair.pvt).sign(rfc.bytes("message"), random);

        QCOMPARE(toHex(EccsiKmsKey(secretOf<Ksak>("01")).publicKey().bytes()), rfc.text("g"));
        QCOMPARE(toHex(kms.publicKey().bytes()), rfc.text("kpak"));
        QCOMPARE(toHex(pair.pvt), rfc.text("pvt"));
        QCOMPARE(hexOf(pair.ssk), rfc.text("ssk"));
        QCOMPARE(toHex(signature), rfc.text("signature"));
        QVERIFY(EccsiPublicKey(rfc.bytes("kpak")).verify(id, rfc.bytes("message"), rfc.bytes("signature")));
    }

    void sakkeHasTheParametersOfRfc6509()
    {
        const Vector rfc = Vector::load("rfc6508.json").object("parameters");
        const detail::Curve& curve = reference::sakkeCurve();
        const Bytes generator = curve.encode(curve.generator());

        QVERIFY(curve.prime().value() == detail::Number(rfc.bytes("p")));
        QVERIFY(curve.order().value() == detail::Number(rfc.bytes("q")));
        QCOMPARE(toHex(generator), "04" + rfc.text("px") + rfc.text("py"));
        QCOMPARE(hexOf(reference::powerOfG(detail::Number::of(1))), rfc.text("g"));
        QCOMPARE(hexOf(reference::pairing(generator, generator)), rfc.text("g"));
    }

    void sakkeGivesEveryValueOfRfc6508()
    {
        const Vector rfc = Vector::load("rfc6508.json").object("example");
        const Bytes id = rfc.bytes("id");
        const SakkeKmsKey kms(rfc.secret<SakkeMasterSecret>("z"));
        const SakkeReceiver receiver(SakkePublicKey(rfc.bytes("pub_enc_key")), id, rfc.secret<Rsk>("rsk"));

        QCOMPARE(toHex(kms.publicKey().bytes()), rfc.text("pub_enc_key"));
        QCOMPARE(hexOf(kms.issue(id)), rfc.text("rsk"));
        QCOMPARE(hexOf(reference::powerOfG(detail::Number(rfc.bytes("r")))), rfc.text("g_r"));
        QCOMPARE(hexOf(reference::pairing(rfc.bytes("r_point"), rfc.bytes("rsk"))), rfc.text("g_r"));
        QCOMPARE(toHex(kms.publicKey().encapsulate(rfc.secret<Ssv>("ssv"), id)), rfc.text("encapsulated"));
        receiver.check();
        QCOMPARE(hexOf(receiver.decapsulate(rfc.bytes("encapsulated"))), rfc.text("ssv"));
    }

    void sakkeLeadingZerosAreWrittenAndReadBothWays()
    {
        const Vector file = Vector::load("rfc6508.json");
        const Vector keys = file.object("example");
        const Bytes id = keys.bytes("id");
        const SakkePublicKey kms(keys.bytes("pub_enc_key"));
        const SakkeReceiver receiver(kms, id, keys.secret<Rsk>("rsk"));

        for (const Vector& vector : file.cases("computed_leading_zeros")) {
            const auto ssv = vector.secret<Ssv>("ssv");
            const Bytes shortForm = vector.bytes("encapsulated_short");
            const Bytes shortHint = copyOf(ByteView(shortForm).subspan(sakkePointSize));

            QCOMPARE(toHex(kms.encapsulate(ssv, id)), vector.text("encapsulated"));
            QCOMPARE(kms.encapsulate(ssv, id, SakkePadding::Unpadded),
                     joined({slice(shortForm, 0, sakkePointSize), paddedTo(Ssv::size, shortHint)}));
            QCOMPARE(hexOf(receiver.decapsulate(vector.bytes("encapsulated"))), vector.text("ssv"));
            QCOMPARE(hexOf(receiver.decapsulate(shortForm)), vector.text("ssv"));
        }
    }

    void uidsMatch()
    {
        for (const Vector& vector : Vector::load("uid.json").cases()) {
            const KeyPeriods periods{vector.number("key_period"), vector.number("key_offset")};
            const std::uint64_t number = vector.number("period_no");
            QCOMPARE(toHex(uidOf(vector.text("uri"), vector.text("kms_uri"), periods, number)), vector.text("uid"));
            if (vector.has("ntp_seconds")) {
                QCOMPARE(periods.numberAt(fromNtpTimestamp(vector.number("ntp_seconds") << 32)), number);
            }
        }
    }

    void regroupKeysMatch()
    {
        for (const Vector& vector : Vector::load("rgk.json").cases()) {
            const auto gmk = vector.secret<Gmk>("gmk");
            const auto seed = vector.secret<RgkSeed>("seed");
            const auto gmkId = vector.id<GmkId>("gmk_id");
            const std::string group = vector.text("group_id");
            QCOMPARE(hexOf(kdfInput(0x54, {gmk.reveal(), seed.reveal(), gmkId.bytes(), asBytes(group)})),
                     vector.text("s"));
            QCOMPARE(hexOf(deriveRgk(gmk, seed, gmkId, group)), vector.text("rgk"));
        }
    }

    void srtpKeysMatch()
    {
        for (const Vector& vector : Vector::load("srtp.json").cases()) {
            const auto session = static_cast<CryptoSession>(vector.number("cs_id"));
            const Rand rand = randFrom(vector.bytes("rand"));
            const bool isForGroup = vector.has("key_id") && vector.text("key_id") != vector.text("csb_id");
            const SrtpKeys keys =
                isForGroup ? groupSrtpKeys(vector.secret<Gmk>("key"), vector.id<GmkId>("key_id"),
                                           vector.id<GukId>("csb_id"), rand, session)
                           : srtpKeys(vector.secret<SymmetricKey>("key"), vector.id<KeyId>("csb_id"), rand, session);

            QCOMPARE(hexOf(keys.masterKey), vector.text("master_key"));
            QCOMPARE(hexOf(keys.masterSalt), vector.text("master_salt"));
            if (vector.has("mki")) {
                QCOMPARE(toHex(keys.mki), vector.text("mki"));
            }
            if (vector.has("talker")) {
                QCOMPARE(gukIdOf(vector.id<GmkId>("key_id"), vector.secret<Gmk>("key"), vector.text("talker")).toHex(),
                         vector.text("csb_id"));
            }
        }
    }

    void streamwidesKeySetsPassTheFullCheck()
    {
        const Vector file = Vector::load("streamwide.json");
        const KmsCertificate kms = certificateIn(file);
        for (const Vector& vector : file.cases("key_sets")) {
            QCOMPARE(failureOf([&] { checkKeySet(keySetIn(file, vector.text("uri")), kms); }), "no error");
        }
    }

    void streamwidesMessagesOpen()
    {
        const Vector file = Vector::load("streamwide.json");
        for (const Vector& vector : file.cases("messages")) {
            const std::string name = vector.text("name");
            const Bytes message = fromBase64(vector.text("base64"));

            const OpenedMessage opened =
                responderOf(file, vector).open(message, {.initiator = vector.text("initiator")});

            QCOMPARE(hexOf(opened.key), vector.text("key"));
            QCOMPARE(opened.keyId.toHex(), vector.text("key_id"));
            QCOMPARE(opened.csbId.toHex(), vector.text("csb_id"));
            QCOMPARE(toHex(opened.rand), vector.text("rand"));
            QCOMPARE(opened.initiator, vector.text("initiator"));
            QCOMPARE(opened.responder, vector.text("responder"));
            QCOMPARE(opened.isGroupKey, name.starts_with("gmk"));
            QCOMPARE(opened.format, name == "gmk_legacy" ? KeyFormat::Legacy : KeyFormat::Standard);
            QCOMPARE(opened.parameters, KeyParameters());
            QVERIFY(!opened.revoked);
        }
    }

    void streamwidesMessagesWriteBackToTheSameOctets()
    {
        for (const Vector& vector : Vector::load("streamwide.json").cases("messages")) {
            const Bytes message = fromBase64(vector.text("base64"));
            QCOMPARE(writeMessage(parseMessage(message)), message);
        }
    }

    void givenStreamwidesKeysAndIvWeSealTheSamePayloads()
    {
        const Vector file = Vector::load("streamwide.json");
        const KmsCertificate kms = certificateIn(file);
        for (const char* name : {"gmk", "csk", "pck"}) {
            const Vector vector = file.find("messages", "name", name);
            const IMessage theirs = parseMessage(fromBase64(vector.text("base64")));
            const Bytes& theirParameters = theirs.extension(ExtensionType::KeyParameters)->data;
            const Envelope envelope{.responder = vector.text("responder"),
                                    .key = vector.secret<SymmetricKey>("key"),
                                    .keyId = vector.id<KeyId>("key_id"),
                                    .time = fromNtpTimestamp(theirs.timestamp().ntpUtc),
                                    .style = {.hideIdentities = true}};
            const Bytes iv = slice(theirParameters, 12, 16);
            ScriptedRandom random{iv, Bytes{7}, iv};

            const IMessage ours =
                parseMessage(Sealer(kms, keySetIn(file, vector.text("initiator"))).seal(envelope, kms, random));

            QCOMPARE(ours.header.csbId, theirs.header.csbId);
            QCOMPARE(ours.timestamp().ntpUtc, theirs.timestamp().ntpUtc);
            QCOMPARE(ours.identity(IdentityRole::InitiatorUid)->identity,
                     theirs.identity(IdentityRole::InitiatorUid)->identity);
            QCOMPARE(ours.identity(IdentityRole::ResponderUid)->identity,
                     theirs.identity(IdentityRole::ResponderUid)->identity);
            QCOMPARE(ours.sakke().encapsulated, theirs.sakke().encapsulated);
            // Streamwide dates its key parameters 1.
            QCOMPARE(
                sealKeyParameters({}, KeyFormat::Standard, envelope.key, ours.header.csbId, fromUnixSeconds(1), random),
                theirParameters);
        }
    }
};

MUSTER_TEST(VectorsTest)

} // namespace muster::tests

#include "vectors_test.moc"
