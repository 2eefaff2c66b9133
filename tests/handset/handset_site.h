#pragma once

#include "tests/handset/handset.h"
#include "tests/interop/kamailio.h"

namespace muster::tests {

/// Gives each test of the class the column `throughKamailio`, which `HandsetSite` reads.
void addBothRoutes();

/// A site whose members ann and bo use standard handsets, while engine1 has a software radio. All three are in Fire and
/// in the preconfigured group; bo and engine1 are in Police too.
class HandsetSite : public TestSite {
public:
    HandsetSite();

    /// One more device, which nobody has signed in on.
    handset::Handset& newHandset(const handset::Habits& habits = {});
    static void signIn(handset::Handset& device, const QString& user);
    /// Signs in, starts up, and waits for the key of Fire.
    handset::Handset& startUp(handset::Handset& device, const QString& user);
    handset::Handset& handsetOf(const QString& user, const handset::Habits& habits = {})
    {
        return startUp(newHandset(habits), user);
    }
    /// Drops its connection without a word.
    void pullBattery(const handset::Handset& device);

    /// Lets the handsets work until the condition holds.
    void until(const QString& what, const std::function<bool()>& condition);
    /// Until the handset and engine1 would both talk with the group's active key.
    void untilKeyed(const handset::Handset& device, const QString& group);
    /// Moves the clock in steps so short that the handsets keep up their refreshes.
    void live(std::chrono::seconds time);
    /// Asks a few seconds later, as no two keys are made in one second.
    template <typename Request>
    typename Request::Reply later(const Request& request)
    {
        live(std::chrono::seconds(5));
        return ask(request);
    }
    /// Rotates, waits until engine1 has the new key, and returns its ID.
    std::string rotate(const QString& group);

    std::string idOf(const QString& group) { return status(group).id.utf8(); }
    std::string activeKey(const QString& group) { return keyOf(group).toStdString(); }
    /// Whether the site has on record that it sent that key to any radio of the user.
    bool wasSent(const QString& user, const std::string& keyId);
    /// Whether the handset hears engine1 there, and engine1 the handset.
    bool canConverse(const handset::Handset& device, const QString& group);

private:
    std::optional<Kamailio> m_core;
    int m_devicesMade = 0;
    std::list<handset::Handset> m_handsets;
};

} // namespace muster::tests
