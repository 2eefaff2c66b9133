#include "tests/support/runner.h"
#include "tests/support/sample_backup.h"

namespace muster::tests {

class BackupFileTest : public QObject {
    Q_OBJECT

    /// The head, and then each part with its length.
    static std::vector<Bytes> piecesOf(const Bytes& file)
    {
        ByteReader reader(file, "The backup");
        std::vector<Bytes> pieces{copyOf(reader.take(BackupHead::read(file).written().size()))};
        while (reader.remaining() > BackupHead::checksumSize) {
            pieces.push_back(copyOf(reader.take(4 + ByteReader(reader).u32())));
        }
        return pieces;
    }

    static Bytes joined(const std::vector<Bytes>& pieces, std::initializer_list<std::size_t> order)
    {
        Bytes file;
        for (const std::size_t piece : order) {
            append(file, pieces.at(piece));
        }
        append(file, crypto::sha256(file));
        return file;
    }

private slots:
    void partsCountOnlyInTheirOrderToTheEndAndInTheirOwnFile()
    {
        SampleBackups backups;
        const Bytes database = backups.random.bytes(2'500'000);
        std::vector<Bytes> pieces = piecesOf(backups.write(database));
        QCOMPARE(pieces.size(), 6U);
        pieces.push_back(piecesOf(backups.write(database)).at(3));

        QVERIFY(backups.read(joined(pieces, {0, 1, 2, 3, 4, 5})) == database);
        QVERIFY_FAILS(Malformed, backups.read(joined(pieces, {0, 1, 3, 2, 4, 5})));
        QVERIFY_FAILS(Malformed, backups.read(joined(pieces, {0, 1, 2, 3, 5})));
        QVERIFY_FAILS(Malformed, backups.read(joined(pieces, {0, 1, 2, 3, 4})));
        QVERIFY_FAILS(Malformed, backups.read(joined(pieces, {0, 1, 2, 3, 3, 4, 5})));
        QVERIFY_FAILS(Malformed, backups.read(joined(pieces, {0, 1, 2, 3, 4, 5, 5})));
        QVERIFY_FAILS(Malformed, backups.read(joined(pieces, {0, 1, 2, 6, 4, 5})));

        BackupHead head = BackupHead::read(pieces.front());
        head.domain = "example.net";
        pieces.front() = head.written();
        QVERIFY_FAILS(Malformed, backups.read(joined(pieces, {0, 1, 2, 3, 4, 5})));
    }

    void readerHoldsOnePartAtATimeAndNoDatabaseUrlIsKept()
    {
        SampleBackups backups;
        const Bytes file = backups.write(backups.random.bytes(5'000'000));
        const store::ByteSource source = SampleBackups::sourceOf(file);
        qint64 ahead = 0;
        qint64 mostAhead = 0;
        store::BackupReader reader([&](std::size_t count) {
            mostAhead = std::max(mostAhead, ahead += static_cast<qint64>(count));
            return source(count);
        });

        const store::BackupFacts facts =
            reader.unpack(backups.key, [&](ByteView piece) { ahead -= std::ssize(piece); });

        QVERIFY(mostAhead < 1'500'000);
        QCOMPARE(facts.siteFile.domain, "example.org");
        QCOMPARE(facts.siteFile.databaseUrl, "");
    }
};

MUSTER_TEST(BackupFileTest)

} // namespace muster::tests

#include "backup_file_test.moc"
