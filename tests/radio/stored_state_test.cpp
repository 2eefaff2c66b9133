#include "documents/xcap/xcap_path.h"
#include "platform/files.h"
#include "radio/inbox.h"
#include "tests/radio/key_makers.h"
#include "tests/support/runner.h"
#include "tests/support/test_clock.h"

#include <QDir>
#include <QTemporaryDir>

namespace muster::tests {

class StoredStateTest : public QObject {
    Q_OBJECT

    KeyMakers m_site;
    TestClock m_clock{m_site.now()};
    std::optional<QTemporaryDir> m_folder;
    QString m_path;
    std::optional<radio::StoredKeyring> m_keyring;
    std::optional<radio::Inbox> m_inbox;
    QStringList m_answers;

    QString statePath() const { return m_path + ".state"; }
    Bytes stateOnDisk() const { return platform::readFile(statePath(), 1U << 20U); }

    // A folder in the place of the temporary file stops even the superuser from writing.
    void breakTheDisk() const { QVERIFY(QDir().mkdir(statePath() + ".muster-partial")); }
    void mendTheDisk() const { QVERIFY(QDir().rmdir(statePath() + ".muster-partial")); }

    client::Reply recorder()
    {
        return [this](const std::optional<Error>& refusal) {
            m_answers << (refusal ? QString::fromStdString(client::reasonFor(*refusal)) : "200");
        };
    }

    static documents::XcapDiff diffOf(const GroupId& group, const std::vector<Bytes>& messages)
    {
        documents::XcapDiff::Element element{documents::writeXcapPath(documents::XcapPath::groupKeys(group))};
        for (const Bytes& message : messages) {
            element.gktps.push_back({"1", message});
        }
        return {.elements = {element}};
    }

    QString notify(const GroupId& group, const std::vector<Bytes>& messages)
    {
        m_inbox->addKeys(group, diffOf(group, messages), recorder());
        m_inbox->answerKeys();
        return m_answers.takeLast();
    }

private slots:
    void init()
    {
        m_answers.clear();
        m_path = m_site.enrol(m_folder.emplace().path());
        m_keyring.emplace(m_path, radio::readEnrolmentFile(m_path));
        m_keyring->change([this](radio::Keyring& keyring) { m_site.provision(keyring); });
        m_inbox.emplace(*m_keyring, m_clock, radio::Capabilities{});
    }

    void everythingSurvivesARestart()
    {
        const auto revoked = m_site.freshGmk(m_site.fire);
        auto gmk = m_site.freshGmk(m_site.spare);
        gmk.parameters.activation = m_site.now();
        gmk.parameters.expiry = m_site.now() + std::chrono::hours(1);
        QCOMPARE(notify(m_site.fire, {m_site.seal(m_site.freshGmk(m_site.fire))}), "200");
        QCOMPARE(notify(m_site.fire, {m_site.revocationOf(revoked)}), "200");
        QCOMPARE(notify(m_site.spare, {m_site.seal(gmk)}), "200");
        m_inbox->addNotice(m_site.seededNotice(gmk), recorder());
        m_inbox->addNotice(m_site.seededNotice(gmk), recorder());
        m_inbox->answerNotices(false);
        m_keyring->change([this](radio::Keyring& keyring) { keyring.setTerms(m_site.fire, true, true); });

        const radio::RadioState loaded = radio::readStoredState(m_path);

        QCOMPARE(loaded.groupKeys.size() + loaded.regroupKeys.size() + loaded.revoked.size(), 5U);
        QCOMPARE(loaded, m_keyring->state());
        QCOMPARE(QFile::permissions(statePath()) & (QFile::ReadGroup | QFile::ReadOther), QFile::Permissions());
    }

    void theKeyIsOnDiskBeforeTheAnswer()
    {
        const auto gmk = m_site.freshGmk(m_site.fire);
        bool wasStored = false;
        m_inbox->addKeys(m_site.fire, diffOf(m_site.fire, {m_site.seal(gmk)}), [&](const std::optional<Error>&) {
            wasStored = radio::readStoredState(m_path).groupKey(gmkIdIn(gmk)) != nullptr;
        });

        m_inbox->answerKeys();

        QVERIFY(wasStored);
    }

    void theSameKeyAgainNeedsNoWriteEvenAfterARestart()
    {
        const auto gmk = m_site.freshGmk(m_site.fire);
        QCOMPARE(notify(m_site.fire, {m_site.seal(gmk)}), "200");
        m_keyring.emplace(m_path, radio::readEnrolmentFile(m_path));
        m_inbox.emplace(*m_keyring, m_clock, radio::Capabilities{});
        breakTheDisk();

        QCOMPARE(notify(m_site.fire, {m_site.seal(gmk)}), "200");
    }

    void whatCannotBeStoredIsRefusedEachTimeAndNotHeld()
    {
        const auto old = m_site.freshGmk(m_site.fire);
        const auto fresh = m_site.freshGmk(m_site.fire);
        QCOMPARE(notify(m_site.fire, {m_site.seal(old)}), "200");
        breakTheDisk();

        QCOMPARE(notify(m_site.fire, {m_site.seal(fresh)}), "it cannot store its keys");
        QCOMPARE(notify(m_site.fire, {m_site.seal(fresh)}), "it cannot store its keys");
        QVERIFY(m_inbox->hasFailedToStore());
        QVERIFY(!m_keyring->state().groupKey(gmkIdIn(fresh)));
        QVERIFY(!m_keyring->state().currentGmk(m_site.fire, m_site.now()));

        mendTheDisk();
        QCOMPARE(notify(m_site.fire, {m_site.seal(fresh)}), "200");
        QVERIFY(radio::readStoredState(m_path).groupKey(gmkIdIn(fresh)));
    }

    void aRevocationThatCannotBeStoredStillHoldsAndIsStoredLater()
    {
        const auto gmk = m_site.freshGmk(m_site.fire);
        QCOMPARE(notify(m_site.fire, {m_site.seal(gmk)}), "200");
        breakTheDisk();

        QCOMPARE(notify(m_site.fire, {m_site.revocationOf(gmk)}), "it cannot store its keys");
        QVERIFY(m_keyring->state().groupKeys.empty());
        QVERIFY_FAILS(File, m_keyring->sweep(m_site.now()));

        mendTheDisk();
        m_keyring->sweep(m_site.now());
        QVERIFY(radio::readStoredState(m_path).revoked.contains(gmkIdIn(gmk)));
    }

    void aRevocationBesideADamagedMessageLeavesNoTraceOfTheKey()
    {
        const auto gmk = m_site.freshGmk(m_site.fire);
        const auto isOnDisk = [&] { return asText(stateOnDisk()).find(toHex(gmk.key.reveal())) != std::string::npos; };
        QCOMPARE(notify(m_site.fire, {m_site.seal(gmk)}), "200");
        QVERIFY(isOnDisk());

        QCOMPARE(notify(m_site.fire, {{1}, m_site.revocationOf(gmk)}), "the key message arrived damaged");

        QVERIFY(!isOnDisk());
    }

    void keysUnderAnotherGroupsSelectorAreRefused()
    {
        m_inbox->addKeys(m_site.fire, diffOf(m_site.spare, {m_site.seal(m_site.freshGmk(m_site.fire))}), recorder());
        m_inbox->answerKeys();

        QCOMPARE(m_answers, QStringList{"the keys came in the subscription to another group"});
    }

    void aNoticeWaitsForItsGmkWhileKeysMayFollow()
    {
        const auto gmk = m_site.freshGmk(m_site.spare);
        const auto neverSent = m_site.freshGmk(m_site.spare);
        m_inbox->addNotice(m_site.seededNotice(gmk), recorder());
        m_inbox->addNotice(m_site.seededNotice(neverSent), recorder());
        m_inbox->answerNotices(true);
        QVERIFY(m_answers.isEmpty());

        QCOMPARE(notify(m_site.spare, {m_site.seal(gmk)}), "200");
        m_inbox->answerNotices(false);

        const QString lacking = QString::fromStdString(neverSent.keyId.toHex());
        QCOMPARE(m_answers, (QStringList{"200", "it does not have the preconfigured group's key " + lacking}));
    }

    void aRadioThatKnowsNoSeedsRefusesOne()
    {
        m_inbox.emplace(*m_keyring, m_clock, radio::Capabilities{.rgkSeed = false});
        m_inbox->addNotice(m_site.seededNotice(m_site.freshGmk(m_site.spare)), recorder());
        m_inbox->answerNotices(true);

        QCOMPARE(m_answers, QStringList{"it cannot derive a key from a seed"});
    }

    void aProfileChangeIsAnsweredAfterTheWipe()
    {
        QCOMPARE(notify(m_site.fire, {m_site.seal(m_site.freshGmk(m_site.fire))}), "200");
        bool wasWiped = false;
        m_inbox->addProfileChange([&](const std::optional<Error>& refusal) {
            wasWiped = !refusal && radio::readStoredState(m_path).groupKeys.empty();
        });

        m_inbox->answerProfileChanges({});

        QVERIFY(wasWiped);
    }

    void aRestartEndsTheCallThatKeptAGroupsKeys()
    {
        QCOMPARE(notify(m_site.fire, {m_site.seal(m_site.freshGmk(m_site.fire))}), "200");
        m_keyring->beginCall(m_site.fire);
        m_inbox->addProfileChange(recorder());
        m_inbox->answerProfileChanges({});
        QVERIFY(m_answers.isEmpty());
        QVERIFY(radio::readStoredState(m_path).currentGmk(m_site.fire, m_site.now()));

        m_keyring.emplace(m_path, radio::readEnrolmentFile(m_path));
        m_keyring->sweep(m_site.now());

        QVERIFY(radio::readStoredState(m_path).groups.empty());
        QVERIFY(radio::readStoredState(m_path).groupKeys.empty());
    }

    void aNewEnrolmentUnderTheSameNameStartsClean()
    {
        QVERIFY(radio::readStoredState(m_path).kms);

        QCOMPARE(m_site.enrol(m_folder->path()), m_path);

        QCOMPARE(radio::readStoredState(m_path), radio::RadioState());
    }

    void aFileThatCannotBeReadIsLeftAlone_data()
    {
        QTest::addColumn<QByteArray>("content");
        QTest::addColumn<QString>("failure");
        const auto name = [](ErrorCode code) { return QString::fromStdString(std::string(nameOf(code))); };
        QTest::newRow("newer") << QByteArray(R"({"format": 2})") << name(ErrorCode::NewerFormat);
        QTest::newRow("empty") << QByteArray() << name(ErrorCode::Malformed);
        QTest::newRow("cut short") << QByteArray(R"({"format": 1, "client_id":)") << name(ErrorCode::Malformed);
        QTest::newRow("no client ID") << QByteArray(R"({"format": 1})") << name(ErrorCode::Malformed);
    }

    void aFileThatCannotBeReadIsLeftAlone()
    {
        QFETCH(QByteArray, content);
        QFETCH(QString, failure);
        platform::replacePrivateFile(statePath(), asBytes(content.toStdString()));

        QCOMPARE(failureOf([&] { m_keyring.emplace(m_path, radio::readEnrolmentFile(m_path)); }), failure);

        QCOMPARE(stateOnDisk(), copyOf(asBytes(content.toStdString())));
    }
};

MUSTER_TEST(StoredStateTest)

} // namespace muster::tests

#include "stored_state_test.moc"
