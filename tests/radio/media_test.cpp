#include "crypto/aes.h"
#include "media/voice_streams.h"
#include "mikey/derivations.h"
#include "tests/support/runner.h"
#include "tests/support/seeded_random.h"

#include <future>

namespace muster::tests {

using media::Channel;
using media::Receiver;
using media::Talker;

class MediaTest : public QObject {
    Q_OBJECT

    static constexpr auto session = mikey::CryptoSession::McpttGroup;
    static constexpr const char* engine1 = "sip:engine1@example.org";

    SeededRandom m_random{1};
    const Bytes m_mayday = copyOf(asBytes("mayday"));
    const media::MediaKey m_key{m_random.secret<mikey::Gmk>(), mikey::GmkId(0x01234567), mikey::freshRand(m_random)};

    Talker talker(const char* uri = engine1) { return {m_key, uri, session, m_random}; }

    static Bytes say(Talker& talker, Channel channel, ByteView payload)
    {
        return channel == Channel::Media ? talker.protectMedia(payload) : talker.protectFloorControl(payload);
    }

    /// The first block of the AES-CM PRF (RFC 3711 section 4.3), with a salt of 12 octets.
    static Bytes sessionValue(const mikey::SrtpKeys& keys, std::uint8_t label)
    {
        Bytes block = copyOf(keys.masterSalt.reveal());
        block.resize(crypto::aesBlockSize);
        block[7] ^= label;
        return crypto::aesCbcEncrypt(keys.masterKey.reveal(), Bytes(crypto::aesBlockSize), block);
    }

private slots:
    void aPacketIsWhatRfc7714DescribesWithTheMkiAndRocBehind()
    {
        const Bytes packet = talker().protectMedia(m_mayday);

        const mikey::SrtpKeys keys = mikey::groupSrtpKeys(
            m_key.key, m_key.id, mikey::gukIdOf(m_key.id, m_key.key, engine1), m_key.rand, session);
        const ByteView header = ByteView(packet).first(12);
        Bytes iv(2);
        append(iv, header.subspan(8, 4));
        appendInteger(iv, 0, 4);
        append(iv, header.subspan(2, 2));
        std::ranges::transform(iv, sessionValue(keys, 2), iv.begin(), std::bit_xor<std::uint8_t>());
        Bytes expected = copyOf(header);
        append(expected, crypto::aesGcmSeal(sessionValue(keys, 0), iv, m_mayday, header));
        append(expected, keys.mki);
        appendInteger(expected, 0, 4);
        QCOMPARE(toHex(packet), toHex(expected));
    }

    void eachTalkersPacketsOpenOnceInAnyOrder()
    {
        for (const Channel channel : {Channel::Media, Channel::FloorControl}) {
            Talker engine = talker();
            Talker medic = talker("sip:medic4@example.org");
            Receiver listener(m_key, session);
            const Bytes longest(media::largestPayload, 7);
            const Bytes first = say(engine, channel, m_mayday);

            QCOMPARE(listener.open(say(engine, channel, {})), Bytes());
            QCOMPARE(listener.open(say(medic, channel, longest)), longest);
            QCOMPARE(listener.open(first), m_mayday);
            QVERIFY_FAILS(Replayed, listener.open(first));
            QCOMPARE(media::channelOf(first), channel);
            QVERIFY_FAILS(TooLarge, say(engine, channel, Bytes(media::largestPayload + 1)));
        }
    }

    void aListenerFollowsTheRolloverOrJoinsAfterIt()
    {
        Talker engine = talker();
        Receiver early(m_key, session);
        const Bytes first = engine.protectMedia(m_mayday);
        QCOMPARE(early.open(first), m_mayday);
        Bytes before = first;
        Bytes after = engine.protectMedia(m_mayday);
        while (media::readProtectedPacket(after).rolloverCounter == 0) {
            before = std::exchange(after, engine.protectMedia(m_mayday));
        }

        Receiver late(m_key, session);
        QCOMPARE(late.open(after), m_mayday);
        QCOMPARE(late.open(before), m_mayday);
        QCOMPARE(early.open(after), m_mayday);
        QVERIFY_FAILS(Replayed, early.open(after));
        QVERIFY_FAILS(Replayed, late.open(after));
        QCOMPARE(late.open(engine.protectMedia(m_mayday)), m_mayday);
    }

    void noDamagedOrShortenedPacketOpensOrSpoilsTheSoundOne()
    {
        for (const Channel channel : {Channel::Media, Channel::FloorControl}) {
            Talker engine = talker();
            Receiver listener(m_key, session);
            QCOMPARE(listener.open(say(engine, channel, m_mayday)), m_mayday);
            const Bytes packet = say(engine, channel, m_mayday);
            const QStringList expected{"malformed", "not_for_this_key", "cannot_decrypt"};

            for (std::size_t i = 0; i < packet.size(); ++i) {
                Bytes damaged = packet;
                damaged[i] ^= 0x10U;
                for (const ByteView bad : {ByteView(damaged), ByteView(packet).first(i)}) {
                    const QString failure = failureOf([&] { Receiver(m_key, session).open(bad); });
                    QVERIFY2(expected.contains(failure), qPrintable(failure));
                    QVERIFY(failureOf([&] { listener.open(bad); }) != "no error");
                }
            }
            QCOMPARE(listener.open(packet), m_mayday);
        }
    }

    void onlyTheSameKeyRandAndSessionOpen()
    {
        const Bytes packet = talker().protectMedia(m_mayday);

        QVERIFY_FAILS(CannotDecrypt, Receiver({{}, m_key.id, m_key.rand}, session).open(packet));
        QVERIFY_FAILS(CannotDecrypt, Receiver({m_key.key, m_key.id, {}}, session).open(packet));
        QVERIFY_FAILS(CannotDecrypt, Receiver(m_key, mikey::CryptoSession::McvideoGroup).open(packet));
        QVERIFY_FAILS(NotForThisKey, Receiver({m_key.key, {}, m_key.rand}, session).open(packet));
    }

    void threadsTalkAndListenAtOnce()
    {
        const auto converse = [this] {
            int heard = 0;
            for (int i = 0; i < 50; ++i) {
                heard += Receiver(m_key, session).open(talker().protectMedia(m_mayday)) == m_mayday ? 1 : 0;
            }
            return heard;
        };
        std::future<int> other = std::async(std::launch::async, converse);

        QCOMPARE(converse() + other.get(), 100);
    }
};

MUSTER_TEST(MediaTest)

} // namespace muster::tests

#include "media_test.moc"
