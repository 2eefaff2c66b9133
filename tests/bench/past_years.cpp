#include "tests/bench/past_years.h"

#include "site/ledger/custody_rows.h"
#include "store/audit_log.h"
#include "store/sealed_records.h"
#include "store/site_file.h"

#include <random>

namespace muster::bench {
namespace {

using namespace std::chrono_literals;

constexpr int daysInMonth = 30;
constexpr int regroupsADay = 50;
constexpr int daysInMemory = 90;

class PastDays {
public:
    PastDays(const store::SitePaths& paths, const char* passphrase)
        : m_key(store::SiteKey::unwrap(store::readSiteFile(paths).key, crypto::SecretBytes(asBytes(passphrase)))),
          m_database(paths.database, store::Database::Mode::Open)
    {
        m_lastKey = m_records.seal.keys;
        for (const auto& [id, group] : m_state.groups()) {
            m_groups.append(id);
            for (const UserId& member : m_state.membersOf(id)) {
                m_radiosOf[id] += m_state.radiosOf(member);
            }
        }
        std::ranges::sort(m_groups, std::less{});
        for (const auto& [number, radio] : m_state.all<Radio>()) {
            m_radios.append(number);
        }
    }

    void write(int days)
    {
        const Instant end = SystemClock().now();
        for (int left = days; left > 0; --left) {
            m_now = end - std::chrono::days(left);
            m_database.transact([&] { writeDay(left); });
        }
        m_now = end;
        m_database.transact([&] { saveThePresent(days == 0); });
        m_database.scrubJournal();
    }

private:
    void writeDay(int left)
    {
        // In the last week, as on a real site, each radio that comes or goes has an entry of its own.
        const int radiosAtOnce = left <= 7 ? 1 : 50;
        connectAll(true, radiosAtOnce);
        for (qsizetype place = left % daysInMonth; place < m_groups.size(); place += daysInMonth) {
            replaceKey(m_groups[place], KeyState::Expired);
            endEntry("key.rotate");
        }
        for (int count = left % 9 == 0 ? 2 : 1; count > 0; --count) {
            lockOut();
        }
        for (int count = 0; count < regroupsADay; ++count) {
            holdIncident(QString("Incident %1-%2").arg(left).arg(count));
        }
        for (const Instant evening = m_now + 16h; m_now < evening; m_now += 4min) {
            m_entries.push_back({m_now});
        }
        connectAll(false, radiosAtOnce);
        QList<Key> forgotten;
        for (const auto& [number, key] : m_state.keys()) {
            if (key.ended && *key.ended + std::chrono::days(daysInMemory) < m_now) {
                forgotten.append(key);
            }
        }
        for (const Key& key : std::as_const(forgotten)) {
            m_edits.push_back({m_state.erase(key), std::nullopt, m_now});
        }
        endEntry();
        store::CustodyLog(m_database, m_key).append(std::exchange(m_entries, {}));
    }

    void connectAll(bool connects, int atOnce)
    {
        for (qsizetype place = 0; place < m_radios.size(); ++place) {
            Edit& edit = m_edits.emplace_back(Edit{.time = m_now});
            (connects ? edit.after : edit.before) = RadioConnection{m_radios[place]};
            if ((place + 1) % atOnce == 0) {
                endEntry();
            }
        }
    }

    void put(const Record& record) { m_edits.push_back({m_state.put(record), record, m_now}); }

    /// These go on record, and not into the state.
    void answer(const Key& key, const QList<RadioNumber>& holders, HoldingState told, HoldingState answered)
    {
        for (const RadioNumber radio : holders) {
            const Holding before{key.number, radio, told, {}, key.created, m_now, 1};
            const Instant since = m_now + std::chrono::milliseconds(m_engine() % 900);
            m_edits.push_back({std::nullopt, before, m_now});
            m_edits.push_back({before, Holding{key.number, radio, answered, {}, key.created, since}, m_now});
        }
    }

    Key addKey(const GroupId& owner, KeyKind kind, int ordinal, KeyNumber base = {})
    {
        // Odd multiples of the number, which never repeat.
        const auto id = static_cast<quint32>(++m_lastKey * 0x9e3779b1) & 0x0fffffff;
        const Key key{{m_lastKey}, owner, kind, id, KeyState::Active, ordinal, base, "0a1b2c", m_now, m_now};
        put(key);
        return key;
    }

    Key replaceKey(const GroupId& group, KeyState end)
    {
        Key old = *m_state.activeKey(group);
        old.state = end;
        old.ended = m_now;
        old.secretErased = true;
        put(old);
        const Key key = addKey(group, KeyKind::Gmk, old.ordinal + 1);
        answer(key, m_radiosOf[group], HoldingState::Sent, HoldingState::Confirmed);
        if (end == KeyState::Revoked) {
            answer(old, m_radiosOf[group], HoldingState::Withdrawing, HoldingState::Withdrawn);
        }
        return old;
    }

    qsizetype anyBelow(qsizetype end) { return std::uniform_int_distribution<qsizetype>(0, end - 1)(m_engine); }

    // The member is reinstated at once, so that the fleet keeps its size.
    void lockOut()
    {
        const User& user = *m_state.user(m_state.radio(m_radios[anyBelow(m_radios.size())])->user);
        const int ordinal = ++m_lockOutsOf[user.id];
        m_state.put(LockOut{user.id, ordinal, user.name, m_now, "bench", 1, m_now, "bench"});
        for (const GroupId& group : m_state.groupsOf(user.id)) {
            const Key old = replaceKey(group, KeyState::Revoked);
            m_state.put(LostKey{user.id, ordinal, old.number, group, m_state.nameOf(group), old.kind, old.id,
                                KeyState::Active, ExposedBy::Sent, m_state.activeKey(group)->id, m_now});
        }
        endEntry("user.lock-out");
    }

    void holdIncident(const QString& name)
    {
        const GroupId everyone = m_groups.first();
        const GroupId station = m_groups[1 + anyBelow(m_groups.size() - 1)];
        Regroup regroup{GroupId::parse(QString(name).replace(u' ', u'-'), "example.org"),
                        name,
                        {station},
                        {},
                        LocalRegroup{everyone}};
        regroup.created = m_now;
        put(regroup);
        Key seed = addKey(regroup.id, KeyKind::Seed, 1, m_state.activeKey(everyone)->number);
        answer(seed, m_radiosOf[station], HoldingState::Sent, HoldingState::Confirmed);
        endEntry("regroup.create");
        regroup.ended = true;
        seed.state = KeyState::Revoked;
        put(regroup);
        put(seed);
        answer(seed, m_radiosOf[station], HoldingState::Withdrawing, HoldingState::Withdrawn);
        m_edits.push_back({m_state.erase(seed), std::nullopt, m_now});
        m_edits.push_back({m_state.erase(regroup), std::nullopt, m_now});
        endEntry("regroup.end");
    }

    void endEntry(const char* action = nullptr)
    {
        site::custody::addEntries(m_entries, m_state, m_edits);
        m_edits.clear();
        if (action != nullptr) {
            store::AuditLog(m_database, m_key).append({0, m_now, "bench", action, "A group", QString(120, u'x')});
        }
        m_now += action != nullptr ? 10s : 200ms;
    }

    void saveThePresent(bool isNew)
    {
        for (const GroupId& group : isNew ? m_groups : QList<GroupId>()) {
            answer(*m_state.activeKey(group), m_radiosOf[group], HoldingState::Sent, HoldingState::Confirmed);
            endEntry();
        }
        store::CustodyLog(m_database, m_key).append(std::exchange(m_entries, {}));
        for (auto [number, key] : m_state.keys()) {
            if (key.isLive()) {
                // No rotation may fall due while the site is measured.
                key.activates = SystemClock().now();
                key.expires = key.activates + std::chrono::days(daysInMonth + 7);
                for (const RadioNumber radio : std::as_const(m_radiosOf[key.owner.group()])) {
                    m_state.put(Holding{number, radio, HoldingState::Confirmed});
                }
            }
            m_state.put(key);
        }
        store::Seal seal{m_records.seal.radios, m_lastKey, store::AuditLog(m_database, m_key).lastNumber(),
                         store::CustodyLog(m_database, m_key).lastNumber()};
        crypto::SystemRandom random;
        store::RecordWriter(m_database, m_key, seal).saveAll(m_state, m_records.secrets);
        store::saveSeal(m_database, m_key, seal, random);
    }

    store::SiteKey m_key;
    store::Database m_database;
    store::SiteRecords m_records = store::readSealedRecords(m_database, [this] { return m_key; });
    SiteState& m_state = m_records.state;
    /// The group of everybody is the first.
    QList<GroupId> m_groups;
    QList<RadioNumber> m_radios;
    QHash<GroupId, QList<RadioNumber>> m_radiosOf;
    QHash<UserId, int> m_lockOutsOf;
    qint64 m_lastKey = 0;
    Instant m_now;
    std::mt19937 m_engine{1};
    std::vector<Edit> m_edits;
    std::vector<store::CustodyEntry> m_entries;
};

} // namespace

void writePastMonths(const QString& folder, const char* passphrase, int months)
{
    PastDays(store::SitePaths(folder), passphrase).write(months * daysInMonth);
}

} // namespace muster::bench
