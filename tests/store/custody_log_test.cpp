#include "store/audit_log.h"
#include "store/custody_log.h"
#include "store/migrations.h"
#include "store/record_columns.h"
#include "store/record_tables.h"
#include "tests/support/runner.h"
#include "tests/support/seeded_random.h"

#include <QTemporaryDir>

#include <random>

namespace muster::tests {

using namespace std::chrono_literals;

class CustodyLogTest : public QObject {
    Q_OBJECT

    using Contents = std::map<std::string, std::string>;

    SeededRandom m_random;
    const store::SiteKey m_key = store::SiteKey::generate(m_random);
    QTemporaryDir m_folder;
    std::optional<store::Database> m_database;
    std::optional<store::CustodyLog> m_log;

    void append(Instant time, const Contents& rows, store::CustodyEntry::Form form = store::CustodyEntry::Form::Changes)
    {
        store::CustodyEntry entry{time};
        entry.parts["subject"].form = form;
        for (const auto& [name, value] : rows) {
            entry.parts["subject"].add(name, value);
        }
        m_database->transact([&] { m_log->append({entry}); });
    }

    Contents contentsAt(qint64 entry) const
    {
        Contents contents;
        const store::CustodyRows rows = m_log->read("subject", entry);
        for (const store::CustodyRow& row : rows.latest()) {
            contents.emplace(row.name, row.value);
        }
        return contents;
    }

    template <typename Type>
    static QString columnsOf()
    {
        QStringList names;
        Type record;
        store::columns(record, [&names](const char* name, auto& /*value*/) { names.append(name); });
        return QString("%1: %2 ").arg(Record(record).index()).arg(names.join(u' '));
    }

private slots:
    void init()
    {
        m_database.reset();
        QFile::remove(m_folder.filePath("db"));
        m_database.emplace(m_folder.filePath("db"), store::Database::Mode::Create);
        store::createSchema(*m_database);
        m_log.emplace(*m_database, m_key);
        m_database->transact([&] { store::AuditLog(*m_database, m_key).append({.action = store::firstAuditAction}); });
    }

    void aSubjectThatChangesWithoutEndReadsAsItWasFromItsLastSummary()
    {
        std::mt19937 engine(1);
        std::vector<Contents> expected(1);
        for (int entry = 1; entry <= 60; ++entry) {
            Contents changes;
            for (int row = 0; row < 100; ++row) {
                changes[std::to_string(engine() % 300)] = engine() % 3 == 0 ? "" : std::to_string(engine());
            }
            append(Instant(entry * 1s), changes, store::CustodyEntry::Form::Summarised);
            changes.merge(Contents(expected.back()));
            std::erase_if(changes, [](const auto& row) { return row.second.empty(); });
            expected.push_back(changes);
        }

        for (qint64 entry = 0; entry < std::ssize(expected); ++entry) {
            QVERIFY(contentsAt(entry) == expected[entry]);
            const store::CustodyRows rows = m_log->read("subject", entry);
            QVERIFY(rows.versions().size() <= 1300);
        }
        QCOMPARE(m_log->verify().problem, "");
    }

    void aClockThatLeapsAndReturnsHidesNothing()
    {
        const Instant noon(12h);
        append(noon, {{"a", "1"}});
        append(noon + 960h, {{"b", "1"}});
        append(noon + 10s, {{"c", "1"}});
        append(noon + 9s, {{"d", "1"}});

        QCOMPARE(m_log->entryAt(noon - 1ms), 0);
        QCOMPARE(contentsAt(m_log->entryAt(noon + 1s)).size(), 1U);
        QCOMPARE(contentsAt(m_log->entryAt(noon + 1h)).size(), 4U);
    }

    void tamperingShowsAndOutlastsLaterEntries_data()
    {
        QTest::addColumn<QStringList>("statements");
        const QStringList cut{"DELETE FROM custody WHERE number = 3", "DELETE FROM custody_parts WHERE number = 3"};
        QTest::newRow("a row") << QStringList{"UPDATE custody_parts SET content = x'00' WHERE number = 2"};
        QTest::newRow("a time") << QStringList{"UPDATE custody SET time = 5 WHERE number = 2"};
        QTest::newRow("a summary's place") << QStringList{"UPDATE custody_parts SET base = 3 WHERE number = 3"};
        QTest::newRow("a subject as text") << QStringList{"UPDATE custody_parts SET subject = 'subject'"};
        QTest::newRow("a part gone") << QStringList{"DELETE FROM custody_parts WHERE number = 2"};
        QTest::newRow("a part added") << QStringList{"INSERT INTO custody_parts VALUES (0, x'61', 0, 0, x'00')"};
        QTest::newRow("an entry gone") << QStringList{"DELETE FROM custody WHERE number = 2"};
        QTest::newRow("cut off") << cut;
        QTest::newRow("cut off with its head") << cut + QStringList{"UPDATE audit_head SET custody_number = 2, "
                                                                    "custody_link = (SELECT link FROM custody "
                                                                    "WHERE number = 2)"};
        QTest::newRow("emptied") << QStringList{"DELETE FROM custody", "DELETE FROM custody_parts",
                                                "UPDATE audit_head SET custody_number = 0, custody_link = NULL"};
    }
    void tamperingShowsAndOutlastsLaterEntries()
    {
        QFETCH(const QStringList, statements);
        const auto problems = [this] {
            return m_log->verify().problem + store::AuditLog(*m_database, m_key).verify().problem;
        };
        for (const char* name : {"a", "b", "c"}) {
            append(Instant(1h), {{name, "1"}});
        }
        QCOMPARE(problems(), "");

        for (const QString& statement : statements) {
            m_database->run(statement);
        }

        QVERIFY(!problems().isEmpty());
        append(Instant(2h), {{"d", "1"}});
        m_database->transact([&] { store::AuditLog(*m_database, m_key).append({.action = "later"}); });
        QVERIFY(!problems().isEmpty());
    }

    void aRecordComesBackAsItWasPackedAndDamageIsAnError()
    {
        const User user{.id = UserId::stored("sip:zoe@example.org"), .name = "Zoë 消防", .lockedOut = Instant(5ms)};
        const std::string packed = store::packRecord(user);

        QCOMPARE(std::get<User>(store::unpackRecord(packed)), user);
        for (std::size_t length = 0; length < packed.size(); ++length) {
            QVERIFY_FAILS(Storage, store::unpackRecord(packed.substr(0, length)));
        }
    }

    void columnsThatALaterVersionAddsKeepTheirDefaults()
    {
        const User user = std::get<User>(store::unpackRecord(std::string("\x83\x00\x61i\x61n", 6)));
        QCOMPARE(user, (User{.id = UserId::stored("i"), .name = "n"}));
    }

    // Sites keep records in this form for good. A list may grow at its end, and nothing else may change.
    void theKindsAndColumnsOnRecordKeepTheirPlaces()
    {
        const std::vector<std::pair<QString, QString>> stored{
            {columnsOf<User>(), "0: id name mcvideo_id mcdata_id may_regroup locked_out dialect has_password "
                                "has_transport_keys had_lost_handset "},
            {columnsOf<Radio>(), "1: number user_id client_id enrolled is_void last_seen knows_seeds confirms "
                                 "answers_checks credential awaits_approval used_since signed_off "},
            {columnsOf<Group>(), "2: id name services preconfigured affiliation rekey_on_join rotation_seconds "
                                 "emergency_group format split_keys segregated invite_members call_seconds "
                                 "hang_seconds priority "},
            {columnsOf<Membership>(), "3: group_id user_id receive_only priority "},
            {columnsOf<Regroup>(), "4: id name group_ids user_ids preconfigured_id service keying created created_by "
                                   "ended primary_domain upstream "},
            {columnsOf<Key>(), "5: number owner_id kind key_id state ordinal base check_value created activates ended "
                               "secret_erased expires edition check_round check_asked exposed dated retired "},
            {columnsOf<Holding>(), "6: key_number radio_number state reason first_sent since tries edition "
                                   "check_round passed_check "},
            {columnsOf<Export>(), "7: key_number user_id time "},
            {columnsOf<Relay>(), "16: regroup_id group_id partner name first_key state reason since given_keys "
                                 "withdrawn_keys editions "},
            {columnsOf<Policy>(), "19: one emergency restored_from csk_seconds musik_seconds iwf iwf_spk_id "},
            {columnsOf<PartnerContact>(), "22: domain trouble since "}};
        for (const auto& [now, then] : stored) {
            QCOMPARE(now.left(then.size()), then);
        }
    }
};

MUSTER_TEST(CustodyLogTest)

} // namespace muster::tests

#include "custody_log_test.moc"
