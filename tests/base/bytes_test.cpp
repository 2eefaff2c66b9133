#include "base/byte_reader.h"
#include "tests/support/runner.h"

namespace muster::tests {

class BytesTest : public QObject {
    Q_OBJECT

private slots:
    void base64MatchesRfc4648()
    {
        QCOMPARE(toBase64(asBytes("")), "");
        QCOMPARE(toBase64(asBytes("f")), "Zg==");
        QCOMPARE(toBase64(asBytes("fooba")), "Zm9vYmE=");
        QCOMPARE(toBase64(asBytes("foobar")), "Zm9vYmFy");
    }

    void base64IsReadFoldedUnpaddedAndUrlSafe()
    {
        QCOMPARE(fromBase64("Zm9v\r\n YmE=\n"), copyOf(asBytes("fooba")));
        QCOMPARE(fromBase64("-_8"), fromHex("FBff"));
    }

    void damagedTextIsRefused()
    {
        QVERIFY_FAILS(Malformed, fromBase64("Zm9vY"));
        QVERIFY_FAILS(Malformed, fromBase64("Zg==Zg=="));
        QVERIFY_FAILS(Malformed, fromHex("abc"));
        QVERIFY_FAILS(Malformed, fromHex("0g"));
    }

    void readerRefusesShortAndTrailingInput()
    {
        const Bytes bytes = fromHex("0002aabb0005cc");
        ByteReader reader(bytes, "The sample");
        QCOMPARE(toHex(reader.takeWithLength()), "aabb");
        QVERIFY_FAILS(Malformed, reader.expectEnd());
        QVERIFY_FAILS(Malformed, reader.takeWithLength());
    }
};

MUSTER_TEST(BytesTest)

} // namespace muster::tests

#include "bytes_test.moc"
