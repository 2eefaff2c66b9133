#include "media/voice_streams.h"
#include "radio/voice.h"
#include "tests/radio/key_makers.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace std::chrono_literals;
using mikey::DraftPurpose;
using radio::Channel;

class VoiceTest : public QObject {
    Q_OBJECT

    KeyMakers m_site;
    const GroupId m_fire = m_site.fire;
    const Instant m_now = m_site.now();
    const Bytes m_mayday = copyOf(asBytes("mayday"));

    radio::Keyring keyringWith(const std::vector<mikey::Envelope>& keys)
    {
        std::vector<Bytes> messages;
        std::ranges::transform(keys, std::back_inserter(messages), [&](const auto& key) { return m_site.seal(key); });
        radio::Keyring keyring = m_site.keyring();
        keyring.receiveGroupKeys(m_fire, messages, m_now);
        return keyring;
    }

    Bytes say(const radio::Keyring& keyring, const GroupId& group, Channel channel = Channel::Media)
    {
        return radio::talk(keyring.state(), UserId::stored(KeyMakers::engine1), group, m_mayday, m_now, m_site.random(),
                           channel);
    }

    radio::Heard hear(const radio::Keyring& keyring, const Bytes& packet, std::chrono::minutes later = {}) const
    {
        return radio::listen(keyring.state(), packet, m_now + later);
    }

    media::Talker talkerUnder(const mikey::Envelope& key)
    {
        return {{mikey::Gmk(key.key.reveal()), gmkIdIn(key), key.rand},
                KeyMakers::engine1,
                mikey::CryptoSession::McpttGroup,
                m_site.random()};
    }

private slots:
    void aSupersededKeyOpensForTenMinutesAndARevokedOneNotAtAll()
    {
        const auto old = m_site.freshGmk(m_fire);
        radio::Keyring keyring = keyringWith({old});
        const Bytes packet = say(keyring, m_fire);
        QVERIFY_FAILS(NoKey, hear(m_site.keyring(), packet));

        keyring.receiveGroupKeys(m_fire, {}, m_now);
        QVERIFY_FAILS(NoKey, say(keyring, m_fire));
        QCOMPARE(hear(keyring, packet, 9min).payload, m_mayday);
        QVERIFY_FAILS(Expired, hear(keyring, packet, 10min));

        keyring.receiveGroupKeys(m_fire, {m_site.revocationOf(old)}, m_now);
        QVERIFY_FAILS(RevokedKey, hear(keyring, packet));
    }

    void aScheduledKeyOpensBeforeItTalks()
    {
        auto next = m_site.freshGmk(m_fire);
        next.parameters.activation = m_now + 1s;
        const radio::Keyring keyring = keyringWith({next});

        QVERIFY_FAILS(NoKey, say(keyring, m_fire));
        QCOMPARE(hear(keyring, talkerUnder(next).protectMedia(m_mayday)).payload, m_mayday);
    }

    void aSeededRegroupHasItsOwnKeyAndAnInheritingOneHasNot()
    {
        const auto gmk = m_site.freshGmk(m_fire);
        const radio::Keyring outsider = keyringWith({gmk});
        radio::Keyring member = outsider;
        QVERIFY_FAILS(NotFound, say(member, m_site.harbour));

        member.receiveRegroup(m_site.seededNotice(gmk), m_now);
        const Bytes seeded = say(member, m_site.harbour, Channel::FloorControl);
        QCOMPARE(hear(member, seeded).group, m_site.harbour);
        QVERIFY_FAILS(NoKey, hear(outsider, seeded));
        QVERIFY_FAILS(NoKey, radio::openChallenge(member.state(), m_site.harbour, say(member, m_fire), m_now));

        member.receiveRegroup({.regroup = m_site.harbour, .preconfiguredGroup = m_fire}, m_now);
        const Bytes inherited = say(member, m_site.harbour);
        QCOMPARE(hear(outsider, inherited).group, m_fire);
        QCOMPARE(radio::openChallenge(member.state(), m_site.harbour, inherited, m_now), m_mayday);
    }

    void eachOfTheDraftsKeysServesOnlyItsPurpose()
    {
        const auto media = m_site.freshDraftKey(m_fire, DraftPurpose::SrtpOnly);
        const auto floor = m_site.freshDraftKey(m_fire, DraftPurpose::SrtcpOnly);
        const auto privateCall = m_site.freshDraftKey(m_fire, DraftPurpose::PrivateCall);
        const radio::Keyring keyring = keyringWith({media, floor, privateCall});

        QCOMPARE(keyring.state().groupKeys.size(), 3U);
        QCOMPARE(media::readProtectedPacket(say(keyring, m_fire)).keyId, gmkIdIn(media));
        QCOMPARE(media::readProtectedPacket(say(keyring, m_fire, Channel::FloorControl)).keyId, gmkIdIn(floor));
        QVERIFY_FAILS(NotForThisKey, hear(keyring, talkerUnder(media).protectFloorControl(m_mayday)));
        QVERIFY_FAILS(NotForThisKey, hear(keyring, talkerUnder(floor).protectMedia(m_mayday)));
        QVERIFY_FAILS(NotForThisKey, hear(keyring, talkerUnder(privateCall).protectMedia(m_mayday)));
        QVERIFY_FAILS(NoKey, say(keyringWith({privateCall}), m_fire));

        const radio::Keyring unsplit = keyringWith({m_site.freshDraftKey(m_fire, DraftPurpose::All)});
        QCOMPARE(hear(unsplit, say(unsplit, m_fire, Channel::FloorControl)).payload, m_mayday);
    }

    void clearPacketsAreOnlyForAGroupThatIsInClear()
    {
        for (const Channel channel : {Channel::Media, Channel::FloorControl}) {
            radio::Keyring keyring = m_site.keyring();
            keyring.setTerms(m_fire, false, true);
            const Bytes packet = say(keyring, m_fire, channel);

            const radio::Heard heard = hear(keyring, packet);
            QVERIFY(heard.inClear);
            QCOMPARE(heard.group, m_fire);
            QCOMPARE(heard.channel, channel);
            QCOMPARE(heard.payload, m_mayday);
            QVERIFY_FAILS(NoKey, radio::openChallenge(keyring.state(), m_fire, packet, m_now));

            keyring.setTerms(m_fire, false, false);
            keyring.setTerms(m_site.spare, false, true);
            QVERIFY_FAILS(Forbidden, hear(keyring, packet));
        }
    }

    void aRegroupStaysEncryptedWhileItsPreconfiguredGroupIsInClear()
    {
        radio::Keyring keyring = keyringWith({m_site.freshGmk(m_fire)});
        keyring.receiveRegroup({.regroup = m_site.harbour, .preconfiguredGroup = m_fire}, m_now);

        keyring.setTerms(m_fire, false, true);

        QVERIFY(!hear(keyring, say(keyring, m_site.harbour)).inClear);
    }
};

MUSTER_TEST(VoiceTest)

} // namespace muster::tests

#include "voice_test.moc"
