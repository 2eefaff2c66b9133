#pragma once

#include "api/client/blocking.h"
#include "api/requests/emergency_requests.h"
#include "api/requests/group_requests.h"
#include "api/requests/key_requests.h"
#include "api/requests/regroup_requests.h"
#include "api/requests/site_requests.h"
#include "api/requests/user_requests.h"
#include "base/attempt.h"
#include "radio/fleet.h"
#include "site/site_folder.h"
#include "tests/support/seeded_random.h"
#include "tests/support/test_clock.h"

#include <QTemporaryDir>

namespace muster::tests {

/// Runs the event loop until the condition holds. Throws `TimedOut`, naming `what`, if it never does.
void waitUntil(const QString& what, const std::function<bool()>& condition);

/// Gives `start` a callback, and waits for what that is called with.
template <typename Value>
Outcome<Value> outcomeOf(const std::function<void(std::function<void(const Outcome<Value>&)>)>& start)
{
    const auto outcome = std::make_shared<std::optional<Outcome<Value>>>();
    start([outcome](const Outcome<Value>& result) { outcome->emplace(result); });
    waitUntil("the site answers", [&] { return outcome->has_value(); });
    return **outcome;
}

/// A real site in a temporary folder, serving real radios on loopback. Site and radios share a clock that stands still.
class TestSite {
public:
    static constexpr const char* domain = "example.org";
    /// The preconfigured group.
    static constexpr const char* everyone = "Everyone";

    /// Each user is in `everyone`, and has one radio, which is on line and has its keys.
    /// In another domain, users are named with it: "pump1@example.net".
    explicit TestSite(const QStringList& users, std::uint64_t seed = 1, const QString& ownDomain = domain,
                      const QString& databaseUrl = {});

    template <typename Request>
    typename Request::Reply ask(const Request& request)
    {
        return api::call(*m_client, request);
    }
    template <typename Request>
    typename Request::Reply preview(const Request& request)
    {
        return api::call(*m_client, request, true);
    }
    /// Asks, and then settles.
    template <typename Request>
    typename Request::Reply order(const Request& request)
    {
        auto report = ask(request);
        settle(report.groups);
        return report;
    }

    /// Waits until every radio that is switched on is connected and has answered for all that it is owed.
    void settle(const QList<GroupId>& alsoInThese = {});
    /// From now on `settle` counts on one more connected radio, which is not in the fleet.
    void expectHandset() { ++m_handsets; }
    /// Moves the clock, and settles.
    void pass(std::chrono::milliseconds time);
    void stop();
    void start();
    /// Returns the path of the file.
    QString backUp();
    /// The radios stay as they are, and go on trying the same address.
    void loseAndRestore(const QString& backup);

    static UserId userId(const QString& user) { return UserId::parse(user, domain); }
    /// Enrols one more radio, and returns the path of its file.
    QString enrol(const QString& user);
    /// The same, and switches it on.
    QString addRadio(const QString& user, radio::Capabilities capabilities = {});
    void switchOn(const QString& user);
    void switchOff(const QString& user);
    api::Client& client() { return *m_client; }
    radio::Fleet& fleet() { return m_fleet; }
    radio::RadioState radio(const QString& user) const { return m_fleet.stateOf(userId(user)); }

    api::GroupStatus status(const QString& group) { return ask(api::GroupStatusRequest{group}); }
    /// "confirmed", or with a reason "pending: no radio enrolled".
    QString stateOf(const QString& user, const QString& group);
    /// The ID of the active key, or "none".
    QString keyOf(const QString& group);
    /// The ID of the key that the user's radio would talk with in that group or regroup, or "none".
    QString keyHeldBy(const QString& user, const QString& group) { return keyHeldIn(radio(user), status(group).id); }
    QString keyHeldIn(const radio::RadioState& state, const GroupId& id) const;
    /// One SRTP packet that says "mayday".
    Bytes talk(const QString& user, const QString& group);
    /// The payload, or the code of the failure.
    QString hear(const QString& user, ByteView packet) const;
    /// The actions in the audit log that start so, in order.
    QStringList audited(const QString& prefix);

    QString folder() const { return m_folder.filePath("site"); }
    static crypto::SecretBytes passphrase() { return crypto::SecretBytes(asBytes("correct horse")); }
    TestClock& clock() { return m_clock; }
    crypto::Random& random() { return m_random; }

private:
    bool areLinksSteady();
    bool isSettled(const QList<GroupId>& alsoInThese);

    QTemporaryDir m_folder;
    TestClock m_clock;
    SeededRandom m_random;
    std::optional<site::HostedSite> m_site;
    std::unique_ptr<api::Client> m_client;
    radio::Fleet m_fleet{m_clock, m_random};
    int m_handsets = 0;
};

} // namespace muster::tests
