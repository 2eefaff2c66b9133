#pragma once

#include "tests/site/keeping_handset.h"
#include "tests/site/shift_devices.h"

#include <list>
#include <random>

namespace muster::tests {

/// Every kind of order and mishap, in a random sequence, on a site of six members and four groups.
class RandomShift {
public:
    /// The group with explicit affiliation.
    static constexpr const char* explicitGroup = "Ops";
    /// The user of the handset that keeps old keys.
    static constexpr const char* handsetUser = "h";

    /// What `status` said of each group and regroup after a step. No two moments lie in the same second.
    struct Moment {
        Instant time;
        QString step;
        QList<api::GroupStatus> groups;
    };

    /// The devices of a user that was locked out or deleted.
    struct Loss {
        UserId user;
        /// Of the lock-out. Zero for a deletion, which has no record.
        int ordinal = 0;
        /// Every key that they ever had.
        radio::RadioState keys;
    };

    explicit RandomShift(std::uint64_t seed);

    bool isOver() const { return m_steps.empty(); }
    /// Moves the clock on, acts, and waits until the radios have answered. The site may refuse by one of its rules.
    void step();

    TestSite& site() { return m_site; }
    const QList<Moment>& moments() const { return m_moments; }
    /// None of these three has a lost device.
    const std::list<ShiftRadio>& radios() const { return m_radios; }
    const std::map<UserId, OfflineDevice>& offlineDevices() const { return m_offlineDevices; }
    const KeepingHandset& handset() const { return *m_handset; }
    bool isHandsetOn() const { return m_handsetOnSince.has_value(); }
    const std::vector<Loss>& losses() const { return m_losses; }
    const QSet<GroupId>& deletedGroups() const { return m_deletedGroups; }
    /// The radio whose clock is far ahead until the next step, or null.
    const ShiftRadio* radioAhead() const { return m_radioAhead; }

private:
    using Step = std::pair<QString, std::function<void()>>;
    std::vector<Step> allSteps();

    template <typename List>
    auto& anyOf(List& list)
    {
        return *std::next(list.begin(), static_cast<std::ptrdiff_t>(m_engine() % list.size()));
    }
    bool oneIn(unsigned chances) { return m_engine() % chances == 0; }
    std::chrono::minutes someMinutes() { return std::chrono::minutes(1 + m_engine() % 20); }
    QString user() { return anyOf(m_users); }
    QString group() { return anyOf(m_groups); }
    QString regroup();
    QString either() { return oneIn(3) ? regroup() : group(); }

    void addRadio(const QString& name);
    void createExplicitGroup();
    void connectHandset();
    void flipRadio();
    void switchOneOff();
    void wait(std::chrono::minutes time);
    void restart();
    void lose(const QString& name, bool byDeletion);
    void replaceLostUser();
    void leapAndReturn();
    void runAhead();
    void exportKeys();
    void removeMember();
    void deleteExplicitGroup();
    void startRegroup();

    QList<api::GroupStatus> statusOfAll();
    bool hasSiteHeardOfDeafness(const QList<api::GroupStatus>& groups);
    void settle();

    const QStringList m_users{"a", "b", "c", "d", "e"};
    const QStringList m_groups{TestSite::everyone, "Fire", "Split", explicitGroup};
    std::mt19937_64 m_engine;
    TestSite m_site;
    transport::Network m_network;
    std::list<ShiftRadio> m_radios;
    std::map<UserId, OfflineDevice> m_offlineDevices;
    std::optional<KeepingHandset> m_handset;
    std::optional<Instant> m_handsetOnSince;
    ShiftRadio* m_radioAhead = nullptr;
    std::vector<Loss> m_losses;
    struct LostUser {
        bool isDeleted = false;
        bool isLockedOut = false;
    };
    std::map<QString, LostUser> m_lostUsers;
    QSet<GroupId> m_deletedGroups;
    /// Of every group and regroup that there has been.
    QSet<QString> m_idsSeen;
    std::vector<Step> m_steps;
    QList<Moment> m_moments;
};

} // namespace muster::tests
